import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { watchedConfig } from '../../src/app/settings/live-config.ts';
import { type Flags, loadConfig } from '../../src/app/settings/load-config.ts';
import { openPlayer, type Scenario } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

export const ENV = { HOME: '/home/mara' };

export function configWith(text: string | Buffer) {
  const path = join(temporaryFolder(), 'config.toml');
  writeFileSync(path, text);
  return path;
}

export function read(text: string | Buffer) {
  return loadConfig({ config: configWith(text) }, ENV);
}

export async function liveAt(path: string, flags: Flags = { config: path }, env: NodeJS.ProcessEnv = ENV) {
  return watchedConfig(path, await loadConfig(flags, env), flags, env);
}

export async function playerWith(text: string, scenario: Scenario = {}) {
  const path = configWith(text);
  const player = await openPlayer({ ...scenario, liveConfig: await liveAt(path) });
  return { ...player, save: (next: string) => writeFileSync(path, next) };
}
