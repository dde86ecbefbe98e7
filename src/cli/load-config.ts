import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Keymap } from '../commands/keymap.ts';
import { DEFAULT_SETTINGS, type Settings } from '../config/settings.ts';
import { configDirectory } from '../server/xdg.ts';
import { type Server, type ServerFlags, withServer } from './open-server.ts';
import { printProblem } from './problem.ts';

export interface Flags extends ServerFlags {
  readonly config?: string;
  readonly lean?: boolean;
  readonly mouse?: boolean;
}

export interface LoadedConfig {
  /** Of a file with problems, only the servers are kept, and only if the problems lie elsewhere. */
  readonly settings: Settings;
  /** Undefined for the default keys. */
  readonly keymap?: Keymap;
  /** Each starts with the file's path. */
  readonly problems: readonly string[];
  /** A problem may be hiding which server the user means. */
  readonly serverInDoubt: boolean;
  /** Keys that lost their use to one of the user's. */
  readonly notes?: readonly string[];
  /** Undefined if no file was read. */
  readonly text?: string;
}

export function configFile({ config }: Flags, env: NodeJS.ProcessEnv): string {
  return config ?? join(configDirectory(env), 'config.toml');
}

/** Without a file, the code that reads one is not even loaded. */
export async function loadConfig(flags: Flags, env: NodeJS.ProcessEnv): Promise<LoadedConfig> {
  const path = configFile(flags, env);
  if (flags.config === undefined && !existsSync(path))
    return { settings: DEFAULT_SETTINGS, problems: [], serverInDoubt: false };
  return (await import('./read-config.ts')).readConfig(path, env);
}

/** For one-shot commands, which have no screen to show which server they ended up at. */
export async function withConfiguredServer<T>(
  flags: Flags,
  use: (server: Server, settings: Settings) => Promise<T>,
): Promise<T> {
  const { settings, problems, serverInDoubt } = await loadConfig(flags, process.env);
  for (const problem of problems) printProblem(problem);
  if (serverInDoubt && !flags.demo && flags.local === undefined)
    throw new Error('Nothing was done, as the config file may be meant to choose the server');
  return withServer(flags, settings, use);
}
