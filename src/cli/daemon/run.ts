import { startDaemon } from '../../app/daemon.ts';
import { watchedConfig } from '../../app/settings/live-config.ts';
import { configFile, type Flags, loadConfig } from '../../app/settings/load-config.ts';
import { withServer } from '../../host/open-server.ts';
import { printProblem } from '../problem.ts';

type Outcome = 'ended' | 'partitionLost';

/** Until a signal ends it. `endsWithLocal`: it serves the private mpd, for as long as that runs. */
export async function runDaemon(given: Flags, endsWithLocal: boolean): Promise<void> {
  const { env } = process;
  const flags: Flags = { ...given, unattended: true, ...(endsWithLocal && { local: true, rejoins: true }) };
  const loaded = await loadConfig(flags, env);
  if (loaded.serverInDoubt && flags.local === undefined) throw new Error(loaded.problems[0]);
  const config = watchedConfig(configFile(flags, env), loaded, flags, env);
  const local = endsWithLocal ? await import('../../host/local.ts') : undefined;
  await withServer(flags, config.settings, async (server) => {
    const { client } = server;
    const { partition } = flags;
    const log = printProblem;

    /** Runs the daemon until it is told to end, or MPD comes back without its partition. */
    async function serve(isExpected: boolean): Promise<Outcome> {
      let finish = (_: Outcome): void => undefined;
      const outcome = new Promise<Outcome>((resolve) => {
        finish = resolve;
      });
      end = () => finish('ended');
      client.on('connection', ({ state }) => {
        if (
          local &&
          state !== 'connected' &&
          local.runningLocal(env)?.musicDirectory !== server.musicDirectory
        )
          end();
      });
      if (partition !== undefined) {
        const { waitForPartition } = await import('./wait-for-partition.ts');
        const early = await Promise.race([outcome, waitForPartition(server, partition, { isExpected, log })]);
        if (early) return early;
      }
      const daemon = startDaemon(server, { env, config, partition, log });
      // The launcher trades speed for memory from here on.
      if (!isExpected) (process as NodeJS.EventEmitter).emit('tacet:first-screen');
      // The daemon must not do the jobs of the default partition, where MPD has put it.
      daemon.session.connection.partitionLost.on(() => finish('partitionLost'));
      return outcome.finally(daemon.close);
    }

    let end = (): void => undefined;
    let isSignalled = false;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
      process.once(signal, () => {
        isSignalled = true;
        end();
      });
    for (let isExpected = false; (await serve(isExpected)) === 'partitionLost'; isExpected = true) {
      // Closing the client removes the old session's listeners and channels.
      await client.close();
      if (isSignalled) return;
      // A failure to connect is reported by the wait for the partition.
      client.connect().catch(() => undefined);
    }
  });
}
