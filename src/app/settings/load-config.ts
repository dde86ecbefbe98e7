import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SETTINGS } from '../../config/settings.ts';
import type { ServerFlags } from '../../host/open-server.ts';
import { configDirectory } from '../../system/paths.ts';
import type { LoadedConfig } from './read-config.ts';

export interface Flags extends ServerFlags {
  readonly config?: string;
  readonly partition?: string;
  readonly lean?: boolean;
  readonly mouse?: boolean;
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
