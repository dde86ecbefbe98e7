import { expect, onTestFinished } from 'vitest';
import { startDaemon } from '../../src/app/daemon.ts';
import { explain } from '../../src/backend/errors.ts';
import type { Settings } from '../../src/config/settings.ts';
import { MpdClient } from '../../src/mpd/index.ts';
import { fixedConfig } from './config.ts';
import type { TestMpd } from './mpd-server.ts';
import { isolatedEnv } from './pty.ts';

/** For what no task stands for, such as another process or MPD's own clock. */
export const eventually = <T>(look: () => T | Promise<T>) =>
  expect.poll(look, { timeout: 30_000, interval: 20 });

/** The daemon, in this process, once it has connected. `crash` ends it with no word to the others. */
export async function openDaemon(
  mpd: Pick<TestMpd, 'socket'>,
  settings: Partial<Settings> = {},
  env: NodeJS.ProcessEnv = isolatedEnv(),
) {
  const client = new MpdClient({ host: mpd.socket });
  const log: string[] = [];
  const { session, close } = startDaemon(
    { client, name: undefined, close: () => client.close() },
    { env, config: fixedConfig(settings), log: (line) => log.push(explain(line)) },
  );
  const stop = () => close().finally(() => client.close());
  onTestFinished(stop);
  const settled = async () => {
    do {
      await session.tasks.settled();
      await client.ping();
      await new Promise(setImmediate);
    } while (session.tasks.busy);
  };
  await eventually(() => session.store.getState().status).toBeDefined();
  await settled();
  return { ...session, env, log, settled, stop, crash: () => client.close() };
}
