import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { isolatedEnv, runOnPty } from '../../support/pty.ts';
import { captures, serverWith } from '../built.ts';

/** The variables that a hook really gets from the player. */
export async function hookNames() {
  const server = await serverWith({ audio: true, songs: [{ file: 'tide.flac', tags: { Title: 'Tide' } }] });
  await server.send('add tide.flac');
  const env = isolatedEnv({ MPD_HOST: server.socket });
  const config = join(env.HOME, 'config.toml');
  writeFileSync(config, `hooks.song_change = 'cd && env > part && mv part variables'`);
  const { pty, shows } = runOnPty(['--config', config], env);
  await shows('Tide');
  pty.write('\r');
  const variables = await vi.waitFor(() => readFileSync(join(env.HOME, 'variables'), 'utf8'), 20_000);
  return captures(variables, /^(TACET_\w+)=/gm).map((name) => `hook ${name}`);
}
