import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { sizeColumns, songColumns } from '../../src/components/rows/song-columns.ts';
import type { SongItem } from '../../src/model/items.ts';
import { queueList } from '../../src/store/ui/browsers.ts';
import type { List } from '../../src/store/ui/list.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { configWith, liveAt, playerWith, read } from './files.ts';

const PATIENT = { timeout: 20_000, interval: 10 };

test('a saved file takes effect, and a broken one keeps the last good settings', async () => {
  const tacet = await playerWith('');
  tacet.save('[keys]\nx = "bottom"');
  await tacet.shows('Reloaded the config');
  tacet.save('[keys]\nx = "tpo"');
  await tacet.shows('config.toml:2: keys.x: Unknown command "tpo"; did you mean "top"?');
  await tacet.press('x');
  expect(tacet.cursorLine()).toContain(' L ');
});

test('a file that is broken at the start gives the defaults and says why', async () => {
  const tacet = await playerWith('preset = "vim"\nmose = true');
  expect(tacet.footer()).toContain('config.toml:2: mose');
  await tacet.press('d');
  expect(await tacet.serverLetters()).toBe('BCDEFGHIJKL');
});

test('the watch follows a new folder, a rename, symlinks and a deletion', async () => {
  const home = temporaryFolder();
  const folder = join(home, '.config/tacet');
  const path = join(folder, 'config.toml');
  const config = await liveAt(path, {}, { HOME: home });
  onTestFinished(config.watch(() => undefined));
  const becomes = (covers: string) => expect.poll(() => config.settings.covers, PATIENT).toBe(covers);
  const replace = (file: string, covers: string) => {
    writeFileSync(`${file}.new`, `covers = "${covers}"`);
    renameSync(`${file}.new`, file);
    return becomes(covers);
  };
  mkdirSync(folder, { recursive: true });
  await replace(path, 'off');
  await replace(path, 'kitty');
  rmSync(join(home, '.config'), { recursive: true });
  await becomes('auto');
  for (const name of ['.config', 'dotfiles', 'store']) mkdirSync(join(home, name));
  symlinkSync('../dotfiles', folder);
  await replace(path, 'sixel');
  rmSync(path);
  symlinkSync('../store/tacet.toml', path);
  await becomes('auto');
  await replace(join(home, 'store/tacet.toml'), 'blocks');
  await replace(join(home, 'store/tacet.toml'), 'iterm2');
});

test('flags beat the file, after a reload too', async () => {
  const path = configWith('mouse = true');
  const config = await liveAt(path, { config: path, mouse: false, lean: true });
  onTestFinished(config.watch(() => undefined));
  writeFileSync(path, 'mouse = true\nlean = false\ntitle = false');
  await expect.poll(() => config.settings, PATIENT).toMatchObject({ mouse: false, lean: true, title: false });
});

test('the status line and the Library follow the file', async () => {
  const tacet = await playerWith(
    '[status]\nformat = "%album%: %title%[ %genre%]"\n[library]\nbrowse = "flat"\nhierarchies.flat = ["album"]',
    { audio: true },
  );
  await tacet.press('<Enter>2');
  await tacet.shows('▶ Album 1: A');
  expect(tacet.rows()).toEqual(['Album 1', 'Album 2', 'Album 3', 'Album 4']);
  tacet.save('');
  await expect.poll(tacet.rows, PATIENT).toEqual(['Artist 1', 'Artist 2']);
});

test('chosen columns show their fields and never outgrow the window', async () => {
  const state = (await playerWith('')).context.store.getState();
  const list = queueList(state) as List;
  const { settings } = await read(
    '[queue]\ncolumns = ["title", "%album%/%track%", { format = "%file%", width = 40 }, { format = "%time%", width = 40 }]',
  );
  const columns = songColumns(list, state, settings.queueColumns);
  expect(columns.map(({ text }) => text(list.items[1] as SongItem, 1))).toEqual([
    'B',
    'Album 1/2',
    'B.flac',
    '3:21',
  ]);
  for (let width = 1; width < 140; width++)
    expect(sizeColumns(columns, width).reduce((sum, { cells }) => sum + cells + 2, -2)).toBe(width);
});

test('hooks get tags as plain text, once for each change, and write nothing on the screen', async () => {
  const title = '$(touch ~/hacked) `touch ~/hacked` "; touch ~/hacked';
  const songs = ['first', title].map((Title, index) => ({
    file: `${index}.flac`,
    duration: 200,
    tags: { Title },
  }));
  const tacet = await playerWith(
    `[hooks]
    song_change = 'echo NOISE; echo NOISE >&2; printf "%s\\n" "$TACET_TITLE" >> ~/songs'
    state_change = 'echo $TACET_STATE >> ~/states'`,
    { songs, audio: true },
  );
  const file = (name: string) => join(tacet.env.HOME, name);
  const holds = (name: string, text: string) =>
    expect.poll(() => readFileSync(file(name), 'utf8'), PATIENT).toBe(text);
  await tacet.press('j<Enter>');
  await holds('states', 'play\n');
  await holds('songs', `${title}\n`);
  await tacet.press('p');
  await holds('states', 'play\npause\n');
  await tacet.other('play 0');
  await holds('songs', `${title}\nfirst\n`);
  expect(existsSync(file('hacked'))).toBe(false);
  expect(tacet.takeOutput()).not.toContain('NOISE');
});

test('keys work while a hook runs, and its failure is reported', async () => {
  const tacet = await playerWith(
    `hooks.song_change = 'while [ -d ~ ] && [ ! -e ~/go ]; do sleep 0.05; done; echo no scrobbler >&2; exit 3'`,
    { audio: true },
  );
  await tacet.press('<Enter>');
  await tacet.press('G');
  expect(tacet.cursorLine()).toContain(' L ');
  writeFileSync(join(tacet.env.HOME, 'go'), '');
  await tacet.shows('The song_change hook failed: status 3, no scrobbler');
});

test('the queue shows the columns of the file', async () => {
  const tacet = await playerWith('queue.columns = ["track", "title", "%album%!"]');
  expect(tacet.screen()).toMatch(/Track +Title +Album *\n +1 +A +Album 1!/);
});
