import { startDaemon } from '../../app/daemon.ts';
import { watchedConfig } from '../../app/settings/live-config.ts';
import { configFile, type Flags, loadConfig } from '../../app/settings/load-config.ts';
import { withServer } from '../../host/open-server.ts';
import { printProblem } from '../problem.ts';
import { startInPartition } from '../start-in-partition.ts';

/** Until a signal ends it. `endsWithLocal`: it serves the private mpd, for as long as that runs. */
export async function runDaemon(given: Flags, endsWithLocal: boolean): Promise<void> {
  const { env } = process;
  const flags: Flags = { ...given, unattended: true, ...(endsWithLocal && { local: true, rejoins: true }) };
  const loaded = await loadConfig(flags, env);
  if (loaded.serverInDoubt && flags.local === undefined) throw new Error(loaded.problems[0]);
  const config = watchedConfig(configFile(flags, env), loaded, flags, env);
  const local = endsWithLocal ? await import('../../host/local.ts') : undefined;
  await withServer(flags, config.settings, async (server) => {
    const { partition } = flags;
    if (partition !== undefined) await startInPartition(server, partition);
    const daemon = startDaemon(server, { env, config, partition, log: printProblem });
    // The launcher trades speed for memory from here on.
    (process as NodeJS.EventEmitter).emit('tacet:first-screen');
    const ended = new Promise<void>((resolve, reject) => {
      for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => resolve());
      // It must not do the jobs of the default partition, where MPD has put it.
      daemon.session.connection.partitionLost.on(() =>
        reject(new Error(`Partition ${partition} is gone from MPD`)),
      );
      server.client.on('connection', ({ state }) => {
        if (
          local &&
          state !== 'connected' &&
          local.runningLocal(env)?.musicDirectory !== server.musicDirectory
        )
          resolve();
      });
    });
    await ended.finally(daemon.close);
  });
}
