import type { Flags } from '../app/settings/load-config.ts';
import { loadConfig } from '../app/settings/load-config.ts';
import type { Settings } from '../config/settings.ts';
import type { OpenServer } from '../host/open-server.ts';
import { withChosenServer } from './chosen-server.ts';
import { printProblem } from './problem.ts';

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
