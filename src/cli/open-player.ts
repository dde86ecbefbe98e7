import { watchedConfig } from '../app/settings/live-config.ts';
import { configFile, type Flags, loadConfig } from '../app/settings/load-config.ts';
import { withChosenServer } from './chosen-server.ts';

export function hasTerminal(): boolean {
  return process.stdin.isTTY && process.stdout.isTTY;
}

export async function openPlayer(flags: Flags): Promise<void> {
  const { env } = process;
  const loaded = await loadConfig(flags, env);
  if (flags.server !== undefined && loaded.serverInDoubt) throw new Error(loaded.problems[0]);
  const config = watchedConfig(configFile(flags, env), loaded, flags, env);
  return withChosenServer(flags, config.settings, async (server) => {
    const { partition } = flags;
    if (partition !== undefined)
      await (await import('./start-in-partition.ts')).startInPartition(server, partition);
    return (await import('./interactive.ts')).runInteractive(server, { env, config, partition });
  });
}
