import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { minorVersion } from '../support/mpd-database.ts';
import { attachPlayer, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';

const START = 'ABCDEFGHIJKL';
const CUE = `PERFORMER "Cue Band"
TITLE "Live"
FILE "A.flac" WAVE
  TRACK 01 AUDIO
    TITLE "Opening"
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    TITLE "Encore"
    INDEX 01 01:00:00
`;
const RICH = {
  audio: true,
  files: { 'live.cue': CUE, 'radio.m3u': '#EXTM3U\n#EXTINF:-1,Harbour FM\nhttp://127.0.0.1:1/radio\n' },
  setup: [
    'add C.flac',
    'add B.flac',
    'add D.flac',
    'load live.cue',
    'load radio.m3u',
    // A cue sheet is a folder from MPD 0.22 on.
    minorVersion() >= 22 ? 'add live.cue/track0002' : 'load live.cue 1:2',
    'prio 9 0',
    'rangeid 3 5:20',
    'seek 1 75',
    'pause 1',
  ],
};

async function whatMatters(t: TestPlayer) {
  const lines = await t.mpd.send('playlistinfo');
  return lines.filter((line) => /^(file|Title|Name|Prio|Range|Pos):/.test(line));
}

test.each([
  ['a clear', (t: TestPlayer) => t.press('D')],
  ['a replace', (t: TestPlayer) => t.press('5album 4<Enter>VA1')],
  ["another client's clear", (t: TestPlayer) => t.other('clear')],
  ["another client's replace", (t: TestPlayer) => t.other('clear', 'add L.flac', 'play')],
  [
    "another client's replace in two steps",
    (t: TestPlayer) => t.other('clear').then(() => t.other('add L.flac')),
  ],
])(
  'undoing %s brings back order, priorities, ranges, streams, cue tracks and the playing position',
  async (_, lose) => {
    const t = await openPlayer(RICH);
    const before = await whatMatters(t);
    expect(before).toEqual(
      expect.arrayContaining(['Title: Encore', 'Name: Harbour FM', 'Prio: 9', 'Range: 5.000-20.000']),
    );
    await lose(t);
    await t.press('u');
    expect(t.footer()).toContain('Undid: ');
    expect(await whatMatters(t)).toEqual(before);
    expect([await t.serverStatus('song'), await t.serverStatus('state')]).toEqual(['1', 'pause']);
    expect(Number(await t.serverStatus('elapsed'))).toBeCloseTo(75, -0.7);
  },
);

test("undo after another client's edits reverts ours and keeps theirs", async () => {
  const t = await openPlayer();
  await t.press('jjd');
  await t.other('add A.flac', 'delete 1', 'move 8 0');
  await t.press('u');
  expect(await t.serverLetters()).toBe('KACDEFGHIJLA');
});

test("another client's bulk delete is a step; songs leaving through consume are not", async () => {
  const t = await openPlayer({ audio: true });
  await t.other('delete 2:9');
  expect(t.footer()).toContain("another client's delete of 7 songs");
  await t.press('u');
  expect(await t.serverLetters()).toBe(START);
  await t.other('consume 1', 'play 0', ...Array(5).fill('next'));
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
});

test('a song that has left the library is skipped and counted', async () => {
  const t = await openPlayer({ audio: true });
  await t.press('D');
  for (const file of ['B.flac', 'K.flac']) rmSync(join(t.mpd.musicDirectory, file));
  await t.other('update');
  await expect.poll(async () => (await t.mpd.send('stats')).join()).toContain('songs: 10');
  await t.press('u');
  expect([t.letters(), await t.serverLetters()]).toEqual(['ACDEFGHIJL', 'ACDEFGHIJL']);
  expect(t.footer()).toContain('skipped 2');
});

test('120 steps can be undone, also after MPD has restarted', async () => {
  const t = await openPlayer({ songs: letterSongs(5) });
  await t.press('dP'.repeat(60));
  await t.mpd.restart();
  await t.shows('Connected to');
  await t.press('u'.repeat(120));
  expect(await t.serverLetters()).toBe('ABCDE');
});

test('the queue from before a clear is plain m3u on disk, and a later run restores it', async () => {
  const t = await openPlayer(RICH);
  const before = await whatMatters(t);
  await t.press('D');
  const folder = join(t.env.XDG_STATE_HOME, 'tacet/history', encodeURIComponent(`127.0.0.1:${t.relay.port}`));
  const [name = ''] = readdirSync(folder);
  expect(readFileSync(join(folder, name), 'utf8')).toMatch(
    /^#EXTM3U\n#EXTINF:202,Artist 1 - C\n#TACET-PRIORITY:9\nC.flac\n/,
  );

  const later = attachPlayer({ host: '127.0.0.1', port: t.relay.port }, { env: t.env });
  await later.shows('The queue is empty');
  await later.press(':history<Enter>');
  expect(later.screen()).toContain('7 songs, starting with Artist 1 - C');
  await later.press('<Enter>');
  expect(await whatMatters(t)).toEqual(before);
});

test('an undo that never reached MPD can be tried again', async () => {
  const t = await openPlayer();
  await t.press('vjjd');
  t.relay.cutOnRequest('addid', 'before');
  await t.send('u');
  await t.shows(/not done/i);
  await expect.poll(() => t.context.queue.steady && t.context.store.getState().connection.phase).toBe('up');
  await t.press('u');
  expect(await t.serverLetters()).toBe(START);
});
