import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { field, openPlayer, type Scenario, type TestPlayer } from './player.ts';

export const WAYS = [
  ['in its file', true],
  ['through MPD', false],
] as const;

/** The player inside the playlist "mix", whose file someone else has written. */
export async function openInside(content: string | Buffer, scenario: Scenario = {}) {
  const t = await openPlayer({ columns: 120, ...scenario });
  const path = join(t.mpd.playlistDirectory, 'mix.m3u');
  writeFileSync(path, content);
  await t.press('4l');
  return {
    ...t,
    path,
    text: () => readFileSync(path, 'utf8'),
    folder: () => readdirSync(t.mpd.playlistDirectory).sort(),
    listed: (name = 'mix') => listed(t, name),
    /** Presses keys, and accepts whatever the player then says cannot be kept. */
    async insist(keys: string) {
      await t.press(keys);
      if (t.asks()) await t.press('y<Enter>');
    },
  };
}

/** The songs as MPD lists them, less the byte-order mark that 0.23 takes for one. */
export async function listed(t: Pick<TestPlayer, 'mpd'>, name: string) {
  const files = field(await t.mpd.send(`listplaylist ${JSON.stringify(name)}`), 'file');
  return files.filter((file) => !file.startsWith('\uFEFF#'));
}

export const flacs = (letters: string) => [...letters].map((letter) => `${letter}.flac`);
export const lines = (files: readonly string[]) => files.map((file) => `${file}\n`).join('');
