import { resolve } from 'node:path';
import type { Flags } from '../app/settings/load-config.ts';
import { loadConfig } from '../app/settings/load-config.ts';
import type { Settings } from '../config/settings.ts';
import type { OpenServer } from '../host/open-server.ts';
import { withServer } from '../host/open-server.ts';
import { printProblem } from './problem.ts';

/** Uses the server that was chosen. `--local` also gives its mpd a daemon. */
export function withChosenServer<T>(
  flags: Flags,
  settings: Settings,
  use: (server: OpenServer, settings: Settings) => Promise<T>,
): Promise<T> {
  return withServer(flags, settings, async (server) => {
    if (flags.local !== undefined && !flags.demo) {
      const { keepLocalDaemon } = await import('../host/local.ts');
      await keepLocalDaemon(
        process.env,
        flags.config === undefined ? [] : ['--config', resolve(flags.config)],
      );
    }
    return use(server, settings);
  });
}

/** For one-shot commands, which have no screen to show which server they ended up at. */
export async function withConfiguredServer<T>(
  flags: Flags,
  use: (server: OpenServer, settings: Settings) => Promise<T>,
): Promise<T> {
  const { settings, problems, serverInDoubt } = await loadConfig(flags, process.env);
  for (const problem of problems) printProblem(problem);
  if (serverInDoubt && !flags.demo && flags.local === undefined)
    throw new Error('Nothing was done, as the config file may be meant to choose the server');
  return withChosenServer(flags, settings, use);
}
