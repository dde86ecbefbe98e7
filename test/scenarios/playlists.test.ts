import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { minorVersion } from '../support/mpd-database.ts';
import { field, openPlayer, type TestPlayer } from '../support/player.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';

const files = (letters: string) => [...letters].map((letter) => `${letter}.flac`);
const PLAYLISTS = { mix: files('ABCDE'), other: files('KL') };
const START = 'mix=ABCDE other=KL';

async function stored(t: TestPlayer) {
  const names = field(await t.mpd.send('listplaylists'), 'playlist').sort();
  const contents = (name: string) =>
    readFileSync(join(t.mpd.playlistDirectory, `${name}.m3u`), 'utf8').replace(/\.flac\n/g, '');
  return names.map((name) => `${name}=${contents(name)}`).join(' ');
}

test.each([
  ['4nnew<Enter>', 'mix=ABCDE new= other=KL', 1],
  ['4c<C-u>it\'s "late"<Enter>', 'it\'s "late"=ABCDE other=KL', 1],
  ['4C<Enter>', 'mix=ABCDE mix copy=ABCDE other=KL', 1],
  ['4d', 'other=KL', 1],
  ['4Vd', '', 1],
  ['4ljdd', 'mix=ADE other=KL', 2],
  ['4lJJJ', 'mix=BCDAE other=KL', 1],
  ['4l  GM', 'mix=CDEAB other=KL', 1],
  ['Gy4ljP', 'mix=ABLCDE other=KL', 1],
  ['4ldhjP', 'mix=BCDE other=KLA', 2],
  ['4l:sort -title<Enter>', 'mix=EDCBA other=KL', 1],
  ['4l:clear<Enter>', 'mix= other=KL', 1],
  ['vjLG<Enter>', 'mix=ABCDE other=KLAB', 1],
  ['L<Enter>fresh<Enter>', 'fresh=A mix=ABCDE other=KL', 1],
  [':save other<Enter>', 'mix=ABCDE other=ABCDEFGHIJKL', 1],
  ['4ldc2<Enter>d', 'mix2=CDE other=KL', 3],
])('%s gives %s, and is undone and redone', async (keys, result, steps) => {
  const t = await openPlayer({ playlists: PLAYLISTS });
  for (const [typed, expected] of [
    [keys, result],
    ['u'.repeat(steps), START],
    ['U'.repeat(steps), result],
  ]) {
    await t.press(typed);
    expect(await stored(t)).toBe(expected);
  }
  expect(await t.serverLetters()).toBe('ABCDEFGHIJKL');
});

test('held keys on a slow link leave the playlist as the screen shows it', async () => {
  const t = await openPlayer({ playlists: PLAYLISTS, lag: 100 });
  await t.press('4l');
  for (const key of 'JJJkdPKK') await t.send(key);
  const shown = t.rows().join('');
  await t.settled();
  expect([shown, t.rows().join(''), await stored(t)]).toEqual(['BDCAE', 'BDCAE', 'mix=BDCAE other=KL']);
});

test("the screen follows another client's edits and keeps its place, and undo keeps theirs", async () => {
  const t = await openPlayer({ playlists: PLAYLISTS });
  await t.press('4ljdj');
  await t.other('playlistadd aaa A.flac', 'playlistadd mix G.flac', 'playlistmove mix 4 0');
  expect(t.cursorLine()).toMatch(/ D /);
  await t.press('u');
  expect(await stored(t)).toBe('aaa=A mix=GABCDE other=KL');
});

test('missing songs are flagged, skipped with a count, and survive edits', async () => {
  const t = await openPlayer({ playlists: { mix: files('AXB') }, setup: [] });
  await t.press('4a');
  expect(t.screen()).toContain('(missing) X.flac');
  expect(t.footer()).toContain('skipped 1');
  expect(await t.serverLetters()).toBe('AB');
  await t.press('l:reverse<Enter>');
  // An older MPD cannot move a missing song, so the player asks before dropping it.
  expect([await stored(t), t.asks()]).toEqual(minorVersion() >= 23 ? ['mix=BXA', false] : ['mix=AXB', true]);
});

test('L warns of duplicates', async () => {
  const t = await openPlayer({ playlists: PLAYLISTS });
  await t.press('jjjvjjLj<Enter>');
  expect(t.footer()).toContain('Added 3 songs to "mix" · 2 duplicates');
});

test('saving over a playlist writes the new one before the old one goes', async () => {
  const t = await openPlayer({ playlists: PLAYLISTS });
  let beforeSwap = '';
  t.relay.overtake(/^rename /m, async () => {
    beforeSwap = await stored(t);
  });
  await t.press(':save other<Enter>');
  expect(beforeSwap).toMatch(/^mix=ABCDE other=KL \S+=ABCDEFGHIJKL$/);
  expect(await stored(t)).toBe('mix=ABCDE other=ABCDEFGHIJKL');
});

test.each([
  ['4nother<Enter>', 'already a playlist "other"'],
  ['4c<C-u>other<Enter>', 'already a playlist "other"'],
  [':save a/b<Enter>', 'cannot hold a "/"'],
])('%s is refused and changes nothing', async (keys, message) => {
  const t = await openPlayer({ playlists: PLAYLISTS });
  await t.press(keys);
  expect(t.footer()).toContain(message);
  expect(await stored(t)).toBe(START);
});

test('a line break pasted into a name never reaches MPD as a command', async () => {
  const t = await openPlayer();
  await t.press('S\x1b[200~x"\nclear\n\x1b[201~<Enter>');
  expect(await stored(t)).toBe('x" clear=ABCDEFGHIJKL');
  expect(await t.serverLetters()).toBe('ABCDEFGHIJKL');
});

test('quotes and backslashes in files survive saving, deleting and undo', async () => {
  const t = await openPlayer({ songs: awkwardSongs });
  const queued = await t.serverFiles();
  await t.press("Sit's late<Enter>D4du:load it's late<Enter>");
  expect(await t.serverFiles()).toEqual(queued);
});

test('a long playlist is sorted as a whole, and one of 20,000 songs opens and loads', async () => {
  const songs = manySongs(20_000);
  const all = songs.map(({ file }) => file);
  const t = await openPlayer({
    songs,
    setup: [],
    config: { max_playlist_length: 30_000 },
    playlists: { a: all.slice(0, 500), b: all },
  });
  await t.press('4l:reverse<Enter>');
  expect(field(await t.mpd.send('listplaylist a'), 'file')).toEqual(all.slice(0, 500).reverse());
  await t.press('hja');
  expect(await t.serverStatus('playlistlength')).toBe('20000');
});

test('without a playlist directory the screen and the keys say that playlists are off', async () => {
  const t = await openPlayer({ playlistDirectory: false });
  await t.press('S');
  expect(t.footer()).toContain('Playlists are off');
  await t.press('d4');
  expect(t.screen()).toMatch(/Playlists are off[\s\S]*Cut "A"/);
});
