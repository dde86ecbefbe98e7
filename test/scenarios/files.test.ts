import { expect, test } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { minorVersion } from '../support/mpd-database.ts';
import { silentFile } from '../support/mpd-server.ts';
import { openPlayer } from '../support/player.ts';
import { awkwardSongs } from '../support/songs.ts';

const named = (...files: string[]) => files.map((file) => ({ file, duration: 10, tags: {} }));
const CUE = `FILE "whole.flac" WAVE
  TRACK 01 AUDIO
    TITLE "Opening"
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    TITLE "Closing"
    INDEX 01 00:05:00
`;

async function openFiles(scenario: Parameters<typeof openPlayer>[0]) {
  const t = await openPlayer({ setup: [], ...scenario });
  await t.press('3');
  return t;
}

test('folders come first and 2 before 10, and a folder is added in that order', async () => {
  const order = ['top/cd2/x.flac', 'top/CD10/x.flac', 'top/2.flac', 'top/10.flac', 'top/a.flac'];
  const t = await openFiles({ songs: named(...order.toReversed()) });
  await t.press('al');
  expect(t.rows()).toEqual(['cd2/', 'CD10/', ...order.slice(2)]);
  expect(t.screen()).toContain('2 folders · 3 songs');
  expect(await t.serverFiles()).toEqual(order);
});

test('a playlist file opens and is added; stored playlists are not among the files', async () => {
  const t = await openFiles({
    songs: named('a.flac', 'b.flac'),
    audio: true,
    files: { 'mix.m3u': 'b.flac\na.flac\n' },
    playlists: { stored: ['a.flac'] },
  });
  expect(t.rows()).toEqual(['a.flac', 'b.flac', 'mix.m3u']);
  await t.press('Gal');
  expect(t.rows()).toEqual(['b.flac', 'a.flac']);
  expect(await t.serverFiles()).toEqual(['b.flac', 'a.flac']);
});

test.runIf(minorVersion() >= 23)(
  'a cue sheet is one row, and its tracks are added alone or together',
  async () => {
    const t = await openFiles({
      songs: named('live/whole.flac'),
      audio: true,
      files: { 'live/show.cue': CUE },
    });
    await t.press('l');
    expect(t.rows()).toEqual(['show.cue']);
    await t.press('lja');
    expect(t.screen()).toMatch(/1 +Opening/);
    await t.press('hha');
    expect(await t.serverLetters()).toBe('ClosingOpeningClosing');
  },
);

test('names with quotes, backslashes and escape codes are shown as text and added', async () => {
  const t = await openFiles({ songs: awkwardSongs });
  await t.press('/live<Enter>la');
  expect(t.cursorLine()).toContain('"encore" 1\\2.flac');
  expect(await t.serverFiles()).toEqual(['live/"encore" 1\\2.flac']);
  t.takeOutput();
  await t.press('h:filter hostile<Enter>l');
  expect(t.screen()).toMatch(/name .*2J.*\.flac/);
  expect(t.takeOutput()).not.toContain('\x1b[2J');
});

test('update scans only the folder under the cursor, and the list follows', async () => {
  const t = await openFiles({ songs: named('a/1.flac', 'b/1.flac'), audio: true });
  writeFiles(t.mpd.musicDirectory, named('a/2.flac', 'b/2.flac').map(silentFile));
  await t.press('jgul');
  await expect.poll(t.rows).toEqual(['b/1.flac', 'b/2.flac']);
  await t.press('hkl');
  expect(t.rows()).toEqual(['a/1.flac']);
  await t.press('gU');
  await expect.poll(t.rows).toEqual(['a/1.flac', 'a/2.flac']);
  expect(t.relay.sent()).toMatch(/rescan "a"/);
  await t.press('1:update<Enter>');
  expect(t.footer()).toContain('Updating the whole library');
});

test('a read-only password browses, and is told that it may not update', async () => {
  const t = await openFiles({ config: { password: 'guest@read' }, password: 'guest' });
  expect(t.rows()).toHaveLength(12);
  await t.press('gu');
  expect(t.footer()).toContain('does not allow "update"');
});

test.each([
  ['the default buffer', {}],
  ['a buffer too small even for their names', { max_output_buffer_size: '1800' }],
])(
  'a folder of 20,000 tagged files opens with %s',
  async (_, config) => {
    const songs = Array.from({ length: 20_000 }, (_, index) => ({
      file: `big/${index}.flac`,
      duration: 10,
      tags: { Title: `Song ${index}`, Performer: 'x'.repeat(500) },
    }));
    const t = await openFiles({ songs: [...songs, ...named('big/sub/1.flac')], config });
    await t.press('lG');
    expect(t.rows()).toEqual(['sub/', ...songs.map(({ tags }) => tags.Title)]);
    expect(t.cursorLine()).toContain('19999.flac');
  },
  120_000,
);
