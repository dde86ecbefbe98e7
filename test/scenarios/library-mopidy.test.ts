import { beforeAll, expect, test } from 'vitest';
import { mopidyQueue, mopidyUri, startMopidy, type TestMopidy } from '../support/mopidy.ts';
import { letterSongs, openPlayer } from '../support/player.ts';

/** More than Mopidy finds at once. */
const COMPILATION = Array.from({ length: 105 }, (_, index) => ({
  file: `mix/${105 - index}.flac`,
  duration: 1,
  tags: {
    Title: `Part ${index + 1}`,
    Artist: 'Guest',
    AlbumArtist: 'Various',
    Album: 'Mix',
    Track: `${index + 1}`,
    Genre: 'Folk',
    Date: '1999',
  },
}));
const ODD = { file: 'odd/1.flac', tags: { Title: 'Encore', Artist: `Mara's "Odd" \\ Band`, Album: 'Live' } };

let mopidy: TestMopidy;
beforeAll(async () => {
  const songs = [...letterSongs(6), ...COMPILATION, ODD, { file: 'bare.flac', tags: {} }];
  mopidy = await startMopidy({ songs, playlists: { evening: ['B.flac'] } });
  return mopidy.stop;
}, 120_000);

const open = (...queue: string[]) => openPlayer({ mpd: mopidy, setup: mopidyQueue(queue) });

test.each([
  ['gg', letterSongs(6)],
  ['j', [ODD]],
  ['jj', COMPILATION],
  ['G', [{ file: 'bare.flac' }]],
])('the Library reaches every song, and adds the artist at %s in order', async (move, songs) => {
  const t = await open();
  await t.press('2');
  expect(t.rows()).toEqual(['Artist 1', ODD.tags.Artist, 'Various', '(no artist)']);
  await t.press(`${move}a`);
  expect(await t.serverFiles()).toEqual(songs.map(({ file }) => mopidyUri(file)));
});

test.each([
  ['genre', 'Folk', 'lll'],
  ['year', '1999', 'll'],
  ['recent', 'Mix', 'l'],
])('browsing by %s leads through %s to the tracks', async (name, row, down) => {
  const t = await open();
  await t.press(`:browse ${name}<Enter>/${row}<Enter>${down}`);
  expect(t.rows()).toEqual(COMPILATION.map(({ tags }) => tags.Title));
});

test("Files browses and adds Mopidy's folders", async () => {
  const t = await open();
  await t.press('3');
  expect(t.rows().sort()).toEqual(['Files/', 'Local media/']);
  await t.press('/local<Enter>l/albums<Enter>l/album 2<Enter>al');
  expect(t.rows()).toEqual(['D', 'E', 'F']);
  expect(await t.serverLetters()).toBe('DEF');
});

test('info and locate work; rating and updating say why they do not', async () => {
  const t = await open('B.flac');
  await t.press('i');
  expect(t.screen()).toMatch(/Album +Album 1[\s\S]*Playlists +evening/);
  await t.press('gl');
  expect(t.cursorLine()).toMatch(/Album 2.* 2 +B/);
  await t.press('*3');
  expect(t.footer()).toContain('no ratings');
  await t.press('gu');
  expect(t.footer()).toContain('mopidy local scan');
});
