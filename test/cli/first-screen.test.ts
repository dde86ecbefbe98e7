import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { borrowMpd } from '../support/borrow-mpd.ts';
import { letterSongs } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';

/** Notes the program's files and Node's modules that have been loaded once the first screen is drawn. */
const SPY = `
const fs = require('node:fs');
const { readFileSync } = fs;
const files = [];
const { length } = process.moduleLoadList;
fs.readFileSync = (path, ...rest) => (files.push(String(path)), readFileSync(path, ...rest));
process.once('tacet:first-screen', () =>
  fs.writeFileSync(__dirname + '/loaded', JSON.stringify({ files, modules: process.moduleLoadList.slice(length) })),
);`;

test('a default start loads no feature, and nothing to read files with, before its first screen', async () => {
  const mpd = await borrowMpd({ songs: letterSongs(2) });
  await mpd.send('add A.flac', 'add B.flac');
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  const spy = join(env.HOME, 'spy.cjs');
  writeFileSync(spy, SPY);
  await runOnPty([], { ...env, NODE_OPTIONS: `--require ${spy}` }).shows('2 songs');
  const { files, modules } = JSON.parse(readFileSync(join(env.HOME, 'loaded'), 'utf8'));
  expect(files.flatMap((path: string) => path.split('/chunks/')[1] ?? []).sort()).toEqual([
    'interactive+program.cjs',
    'interactive.cjs',
    'main.cjs',
  ]);
  expect(modules).not.toEqual([]);
  expect(modules).not.toContain('NativeModule internal/fs/promises');
});
