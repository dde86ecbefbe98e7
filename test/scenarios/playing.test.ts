import { expect, test } from 'vitest';
import { openPlayer } from '../support/player.ts';

test('Enter plays a song, and the playback keys steer it', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('j<Enter>');
  expect(t.screen()).toContain('▶ B — Artist 1 · Album 1');
  await t.press('>>');
  await t.press('<');
  expect(await t.serverStatus('song')).toBe('2');
  await t.press('pfffb');
  expect(await t.serverStatus('state')).toBe('pause');
  expect(Number(await t.serverStatus('elapsed'))).toBeGreaterThanOrEqual(10);
  expect(t.screen()).toMatch(/‖ C.*\n 0:1\d ━+─+ 3:22/);
  await t.press('rzYR--');
  expect(t.screen()).toContain('repeat random single consume  vol 90%');
  await t.press('s');
  expect(t.screen()).toContain('■ Stopped');
});

test('what another client does shows without a key', async () => {
  const t = await openPlayer({ audio: true, setup: ['add A.flac', 'add B.flac', 'play 0'] });
  await t.other('next', 'add E.flac', 'setvol 35', 'repeat 1');
  expect(t.letters()).toBe('ABE');
  expect(t.screen()).toMatch(/▶ B — .*repeat {2}vol 35%/);
});

test('the elapsed time runs on without asking MPD', async () => {
  const t = await openPlayer({ audio: true, setup: ['add A.flac', 'seek 0 60'] });
  const asked = t.relay.sent().split('status').length;
  await t.shows(/ 1:0[2-9] ━/);
  expect(t.relay.sent().split('status').length).toBe(asked);
});

test('a held volume key loses no step on a slow link', async () => {
  const t = await openPlayer({ audio: true, setup: ['add A.flac', 'play', 'setvol 20'], lag: 100 });
  for (let step = 1; step <= 8; step++) {
    await t.send('+');
    expect(t.screen()).toContain(`vol ${20 + 5 * step}%`);
  }
  await t.settled();
  expect(await t.serverStatus('volume')).toBe('60');
});

test('a search result is added, played, moved, cut and saved from the keyboard', async () => {
  const t = await openPlayer({ audio: true, setup: ['add A.flac', 'add B.flac'] });
  await t.press('5artist 2<Enter>');
  const [artist, album, first, second] = t.rows();
  expect([artist, album]).toEqual(['Artist 2', 'Album 2']);
  await t.press('jjaj<Enter>1');
  expect(t.letters()).toBe(`AB${first}${second}`);
  expect(await t.serverStatus('song')).toBe('3');
  await t.press("GKKggdSit's late<Enter>");
  expect(t.footer()).toContain('Saved 3 songs as "it\'s late"');
  expect(await t.mpd.send('listplaylist "it\'s late"')).toEqual(
    [second, 'B', first].map((title) => `file: ${title}.flac`),
  );
  expect(await t.serverStatus('state')).toBe('play');
});

test('a playlist is viewed, added and loaded', async () => {
  const t = await openPlayer({
    audio: true,
    setup: ['add A.flac'],
    playlists: { mix: ['C.flac', 'B.flac'] },
  });
  await t.press('4');
  expect(t.screen()).toMatch(/mix .*Artist 1 +C/);
  await t.press('alja');
  expect(await t.serverLetters()).toBe('ACBB');
  await t.press('hA');
  expect(await t.serverLetters()).toBe('CB');
  expect(await t.serverStatus('state')).toBe('play');
});

test("MPD's playback error is shown", async () => {
  const t = await openPlayer({ failsToPlay: true });
  await t.mpd.send('play').catch(() => undefined);
  await t.shows('MPD: Failed to decode');
});

test('help lists the commands with their keys, and can be filtered', async () => {
  const t = await openPlayer();
  await t.press('?/cut<Enter>');
  expect(t.screen()).toMatch(/d Del +Cut .* :cut/);
  expect(t.screen()).not.toContain('Leave tacet');
  await t.press('<Esc><Esc>');
  expect(t.letters()).toBe('ABCDEFGHIJKL');
});

test('keys in one packet count one by one, and a paste outside a prompt does nothing', async () => {
  const t = await openPlayer();
  await t.press('jjjd');
  await t.press('\x1b[200~dddd D\nq\x1b[201~');
  expect(await t.serverLetters()).toBe('ABCEFGHIJKL');
});

test('playback keys work in a 20×4 window and after 50 resizes', async () => {
  const t = await openPlayer({ audio: true, columns: 20, rows: 4 });
  await t.press('p>');
  expect(t.screen()).toContain('▶ B');
  for (let size = 1; size <= 50; size++) await t.resize(1 + ((size * 37) % 130), 1 + ((size * 7) % 45));
  await t.resize(80, 24);
  await t.press('>');
  expect(t.screen()).toContain('▶ C');
  expect(t.letters()).toBe('ABCDEFGHIJKL');
});
