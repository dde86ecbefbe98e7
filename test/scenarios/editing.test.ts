import { expect, test } from 'vitest';
import { letterSongs, openPlayer } from '../support/player.ts';

test('a cut shows before MPD answers', async () => {
  const t = await openPlayer();
  t.relay.silence();
  await t.send('jd');
  expect(t.letters()).toBe('ACDEFGHIJKL');
  expect(await t.serverLetters()).toBe('ABCDEFGHIJKL');
  t.relay.resume();
  await t.settled();
  expect(await t.serverLetters()).toBe('ACDEFGHIJKL');
});

const START = 'ABCDEFGHIJKL';

test.each([
  ['dd', 'CDEFGHIJKL', 2],
  [' j jvjd', 'BDGHIJKL', 1],
  ['jgad', 'DEFGHIJKL', 1],
  ['GgAd', 'ABCDEF', 1],
  ['vjjj ~d', 'ABCD', 1],
  ['V/album 4<Enter>d<Esc>', 'ABCDEFGHI', 1],
  ['/album 4<Enter>Vd<Esc>', 'ABCDEFGHI', 1],
  ['/album 4<Enter>D<Esc>', 'ABCDEFGHI', 1],
  ['dP', 'BACDEFGHIJKL', 2],
  ['vjyGP.', 'ABCDEFGHIJKLABAB', 2],
  ['Gygg:paste above<Enter>', 'LABCDEFGHIJKL', 1],
  ['5album 4<Enter>jy1P', 'AJBCDEFGHIJKL', 1],
  ['JJJJ', 'BCDEAFGHIJKL', 1],
  [' j J', 'BADCEFGHIJKL', 1],
  ['Gvk<Esc>KK', 'ABCDEFGHKIJL', 1],
  ['  GM', 'CDEFGHIJKLAB', 1],
  ['jvj:crop<Enter>', 'BC', 1],
  [':7<Enter>d.', 'ABCDEFIJKL', 2],
  [':reverse<Enter>', 'LKJIHGFEDCBA', 1],
  ['jvjj:reverse<Enter>', 'ADCBEFGHIJKL', 1],
  [':sort -track<Enter>', 'CFILBEHKADGJ', 1],
  [':sort -artist track -album<Enter>', 'JGKHLIDAEBFC', 1],
  [':sort -duration<Enter>', 'LKJIHGFEDCBA', 1],
  ['VyP:dedupe<Enter>', START, 2],
  [':add C.flac<Enter>', `${START}C`, 1],
  [':add /<Enter>', START + START, 1],
  ['D', '', 1],
])('%s gives %s, and undo and redo walk back and forth', async (keys, result, steps) => {
  const t = await openPlayer({ rows: 40 });
  for (const [typed, letters] of [
    [keys, result],
    ['u'.repeat(steps), START],
    ['U'.repeat(steps), result],
  ]) {
    await t.press(typed);
    expect([t.letters(), await t.serverLetters()]).toEqual([letters, letters]);
  }
});

test('sort reads numbers as numbers and puts songs without the tag last', async () => {
  const songs = ['10', undefined, '2', '1'].map((Track, index) => ({
    file: `${index}.flac`,
    tags: { Title: 'WXYZ'[index], Track },
  }));
  const t = await openPlayer({ songs });
  await t.press(':sort track<Enter>');
  expect(await t.serverLetters()).toBe('ZYWX');
});

test('reordering never interrupts playback, and shuffled albums keep their tracks in order', async () => {
  const t = await openPlayer({ audio: true });
  await t.other('seek 4 100');
  const id = await t.serverStatus('songid');
  await t.press(':shuffle albums<Enter>');
  const albums = (await t.serverLetters()).match(/.../g);
  expect(albums?.[0]).toBe('DEF');
  expect(albums?.toSorted()).toEqual(['ABC', 'DEF', 'GHI', 'JKL']);
  await t.press('Z:sort -title<Enter>oJJKuuU');
  expect(await t.serverStatus('songid')).toBe(id);
  expect(await t.serverStatus('state')).toBe('play');
  expect(Number(await t.serverStatus('elapsed'))).toBeGreaterThanOrEqual(100);
});

test('trim, priority, range, seek, volume, save, load and random-add work from the : line', async () => {
  const t = await openPlayer({ audio: true });
  await t.other('play 9');
  await t.press(':trim<Enter>G:priority 7<Enter>:range 0:10 1:00<Enter>:seek 50%<Enter>:volume 33<Enter>');
  expect(await t.serverLetters()).toBe('JKL');
  expect(await t.mpd.send('playlistinfo 2')).toEqual(
    expect.arrayContaining(['Prio: 7', 'Range: 10.000-60.000']),
  );
  expect(t.screen()).toMatch(/↑ .* L .*~0:50[\s\S]*vol 33%\n 1:4\d/);
  await t.press('uu');
  expect((await t.mpd.send('playlistinfo 2')).join()).not.toMatch(/Prio|Range/);
  await t.press(':save a "b"<Enter>D:load a "b"<Enter>:random-add 2<Enter>:random-add 1 albums<Enter>');
  expect(await t.serverLetters()).toMatch(/^JKL(.)(?!\1).(ABC|DEF|GHI|JKL)$/);
});

test.each([
  [':sort artsit', 'Cannot sort by "artsit"; did you mean "artist"?'],
  [':srot', 'Unknown command "srot"; did you mean "sort"?'],
  [':sort', 'TAG is missing; usage: sort TAG…'],
  [':priority 256', '"256" is not a priority'],
  [':range 2:00 1:00', 'must come after the start'],
  [':range 9:00', '9:00 is past the end'],
  [':volume loud', '"loud" is not a volume'],
  [':99', '"99" is not a row'],
  [':sleep soon', '"soon" is not a length of time'],
  [':add no/such', '"no/such" is not in the library'],
  [':load nothing', 'There is no playlist "nothing"'],
  [':reverse now', 'Unexpected "now"'],
])('%s is refused by name and changes nothing', async (line, message) => {
  const t = await openPlayer();
  const version = await t.serverStatus('playlist');
  await t.press(`${line}<Enter>`);
  expect(t.footer()).toContain(message);
  expect(await t.serverStatus('playlist')).toBe(version);
});

test("a refused edit shows the server's queue and the reason, and leaves nothing to undo", async () => {
  const t = await openPlayer({ config: { default_permissions: 'read' } });
  await t.press('d');
  expect(t.letters()).toBe(START);
  expect(t.footer()).toContain('does not allow "deleteid"');
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
});

test('adding more than fits says how many did and names the setting; undo removes those', async () => {
  const t = await openPlayer({ config: { max_playlist_length: 16 } });
  await t.press(':add /<Enter>');
  expect(t.footer()).toMatch(/4 of 12 songs fitted.*max_playlist_length/);
  expect([t.letters(), await t.serverLetters()]).toEqual([`${START}ABCD`, `${START}ABCD`]);
  await t.press('u');
  expect(await t.serverLetters()).toBe(START);
});

test('d pressed 20 times faster than MPD answers cuts exactly those songs, and no row jumps back', async () => {
  const t = await openPlayer({ songs: letterSongs(26), lag: 100, rows: 40 });
  const seen = [26];
  t.context.store.subscribe(() => seen.push(t.rows().length));
  await t.send('j');
  for (let press = 0; press < 20; press++) await t.send('d');
  await t.settled();
  expect([t.letters(), await t.serverLetters()]).toEqual(['AVWXYZ', 'AVWXYZ']);
  expect(seen).toEqual(seen.toSorted((a, b) => b - a));
});

test('marks and cursor stay on their songs when another client moves and deletes', async () => {
  const t = await openPlayer();
  await t.press('jj j ');
  await t.other('move 11 0', 'delete 1', 'swap 2 8');
  expect(t.cursorLine()).toMatch(/ F /);
  await t.press('d');
  expect(await t.serverLetters()).toBe('LBIDFGHJK');
});

test('the : line completes commands and arguments, and remembers', async () => {
  const t = await openPlayer({ playlists: { 'late night': ['B.flac'] } });
  await t.press(':shfl');
  expect(t.screen()).toMatch(/shuffle \[albums\] +Shuffle the songs.* Z/);
  await t.press('<C-u>sor<Tab>-tit<Tab>');
  expect(t.footer()).toBe(' :sort -title');
  await t.press('<Enter>:load ln<Tab><Enter>');
  expect(await t.serverLetters()).toBe('LKJIHGFEDCBAB');
  await t.press(':<Up><Up>');
  expect(t.footer()).toBe(' :sort -title');
  await t.press('<C-w><C-a>x<C-e><C-y>\x1b[200~ a\nclear\n\x1b[201~');
  expect(t.footer()).toBe(' :xsort -title a clear');
});

test.each([
  ['sed -i -e 3d -e 4{h\\;d} -e 6G -e 7p -e "\\$a + A.flac"', 'CDBEEFGHIJKLA', 'Edited 12 songs'],
  ['sed -i 3d "$1"; exit 3; :', START, 'ended with status 3'],
  ['sed -i 5s/3/oops/', START, 'Line 5 is garbled: "oops'],
  ['true', START, 'Nothing changed'],
])('edit with EDITOR=%s gives %s as one step', async (EDITOR, result, message) => {
  const t = await openPlayer({ env: { EDITOR } });
  await t.press(':edit<Enter>');
  expect(t.footer()).toContain(message);
  expect([t.letters(), await t.serverLetters()]).toEqual([result, result]);
  await t.press('u');
  expect(await t.serverLetters()).toBe(START);
});
