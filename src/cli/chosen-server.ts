import { resolve } from 'node:path';
import type { Flags } from '../app/settings/load-config.ts';
import type { Settings } from '../config/settings.ts';
import { type OpenServer, withServer } from '../host/open-server.ts';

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
