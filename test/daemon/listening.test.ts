import { expect, onTestFinished, test, vi } from 'vitest';
import { MpdClient } from '../../src/mpd/index.ts';
import { songsOfSource } from '../../src/store/search/sources.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import type { TestMpd } from '../support/mpd-server.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';

const COUNTING = { listening: { count: true, resume_minutes: 2 } };
const lasting = (...seconds: number[]) =>
  letterSongs(seconds.length).map((song, at) => ({ ...song, duration: seconds[at] }));
const set = (file: string, name: string, value: string | number) =>
  `sticker set song "${file}" ${name} ${value}`;

async function stickers(mpd: TestMpd, letter: string) {
  const lines = field(await mpd.send(`sticker list song ${letter}.flac`), 'sticker');
  return Object.fromEntries(lines.map((line) => line.split('=')));
}

test('one of two tacets counts what was heard, and neither seeks nor stops count', async () => {
  const t = await openPlayer({ songs: lasting(3, 100, 100), audio: true, settings: COUNTING });
  const daemon = await openDaemon(t.mpd, COUNTING);
  const other = async (...lines: string[]) => {
    await t.other(...lines);
    await daemon.settled();
  };
  const began = Math.floor(Date.now() / 1000);
  await other(set('A.flac', 'playCount', '000000000009'), 'play 0');
  await eventually(() => daemon.store.getState().current?.title).toBe('B');
  await other('seekcur 80');
  await other('next');
  await other('stop');
  const heard = await stickers(t.mpd, 'A');
  expect(heard).toEqual({ playCount: '10', lastPlayed: expect.any(String) });
  expect(Number(heard.lastPlayed)).toBeGreaterThanOrEqual(began);
  expect(await stickers(t.mpd, 'B')).toEqual({ skipCount: '1', lastSkipped: expect.any(String) });
  expect(await stickers(t.mpd, 'C')).toEqual({});
  await t.press('u');
  expect(t.footer()).toContain('Nothing to undo');
});

test('a long song goes on where it was left, but never against a seek or when joined', async () => {
  const t = await openPlayer({ songs: lasting(300, 100), audio: true, settings: COUNTING });
  const elapsed = async () => Math.floor(Number(await t.serverStatus('elapsed')) / 10) * 10;
  const place = async () => Math.floor(Number((await stickers(t.mpd, 'A')).elapsed) / 10) * 10;
  const steps = async (...lines: string[]) => {
    for (const line of lines) await t.other(line);
  };
  await steps('play 0', 'seekcur 120', 'next', 'seekcur 50', 'stop');
  expect([await place(), (await stickers(t.mpd, 'B')).elapsed]).toEqual([120, undefined]);
  await steps('play 0');
  expect(await elapsed()).toBe(120);

  await steps('stop', 'seek 0 40');
  expect(await elapsed()).toBe(40);
  for (const [request, to] of [
    [/sticker "?list/, 70],
    ['seekid', 200],
  ] as const) {
    await steps('stop');
    t.relay.overtake(request, () => t.mpd.send(`seekcur ${to}`));
    await steps('play 0');
    expect(await elapsed()).toBe(to);
  }
  await steps('seekcur 290', 'stop', 'play 0');
  expect(await elapsed()).toBe(0);

  await steps('seekcur 90', 'seekcur 0');
  expect(await place()).toBe(0);
  await t.player.close();
  await t.mpd.send(set('A.flac', 'elapsed', '000000000150'), 'seekcur 0', 'pause 1');
  const daemon = await openDaemon(t.mpd, COUNTING);
  expect(await elapsed()).toBe(0);
  const before = await stickers(t.mpd, 'A');
  await t.mpd.send('play 1');
  await eventually(() => daemon.store.getState().current?.title).toBe('B');
  await daemon.settled();
  expect((await stickers(t.mpd, 'A')).skipCount).toBe(before.skipCount);
  await t.mpd.send('play 0');
  await eventually(elapsed).toBe(150);
});

test('counts are fields, sort keys, columns and lists of the Library, and are read only then', async () => {
  const now = Math.floor(Date.now() / 1000);
  const setup = [
    ...['A', 'B', 'C'].map((letter) => `add ${letter}.flac`),
    ...[
      set('B.flac', 'playCount', '000000000012'),
      set('C.flac', 'playCount', 9),
      set('A.flac', 'playCount', 'x'),
    ],
    ...[
      set('B.flac', 'lastPlayed', 1_592_222_400),
      set('C.flac', 'lastPlayed', now),
      set('A.flac', 'skipCount', 3),
    ],
  ];
  const t = await openPlayer({ songs: letterSongs(3), setup });
  expect(t.relay.sent()).not.toMatch(/playCount|lastPlayed|skipCount/);
  for (const [query, found] of Object.entries({
    'plays:0': 'A',
    'plays:10+': 'B',
    'played:7d': 'C',
    '-played:1y': 'AB',
    'skips:1-5': 'A',
  })) {
    await t.press(`/<C-u>${query}<Enter>`);
    expect([query, t.rows().join('')]).toEqual([query, found]);
  }
  await t.press('/<C-u><Enter>:sort -plays<Enter>');
  expect(await t.serverLetters()).toBe('BCA');
  await t.press(':search sort:-played<Enter>');
  expect(t.rows().join('')).toBe('CBA');
  await t.press(':browse most-played<Enter>');
  expect(t.screen()).toMatch(/Most played.*\n.* B .* 12 .*\n.* C .* 9 /);
  await t.other(set('A.flac', 'playCount', 40));
  expect(t.rows().join('')).toBe('ABC');
  await t.press(':browse recently-played<Enter>');
  expect(t.rows().join('')).toBe('CB');

  const queueColumns = ['title', 'plays', 'played', 'skips'] as const;
  const shown = await openPlayer({ mpd: t.mpd, setup: [], settings: { queueColumns } });
  expect(shown.screen()).toMatch(/Plays +Played +Skips.*\n.* B +12 +2020-06-1\d *\n.*\n.* A +40 +3/);
});

test('one sticker changing does not read them all, and what others change is read later', async () => {
  const songs = manySongs(300);
  const [first = '', second = '', far = ''] = songs.map(({ file }) => file);
  const setup = songs.flatMap(({ file }) => [set(file, 'rating', 2), set(file, 'playCount', 1)]);
  const t = await openPlayer({ songs, setup: [`add "${first}"`, `add "${second}"`, ...setup] });
  const { store, playback, stickers: mirror } = t.context;
  const readings = () => t.relay.sent().match(/sticker "?find/g)?.length;
  await t.press(':search plays:2+<Enter>');
  expect(readings()).toBe(2);

  // These songs have no audio, so the start of one is announced by hand.
  const play = { track: store.getState().queueRows[0].track, heard: 0 };
  const status = await t.context.backend.mpd.status();
  playback.events.emit({ type: 'started', joined: false, again: false, play, status, current: play.track });
  await t.settled();
  const bytes = t.relay.received();
  await t.other(set(first, 'playCount', 2));
  expect(t.rows()).toHaveLength(1);
  await t.press('*5');
  expect(store.getState().ratings.get(first)).toBe(10);
  expect(t.relay.received() - bytes).toBeLessThan(6000);

  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  const withinAMinute = () => timers.mock.calls.findLast(([, ms = 0]) => ms > 45_000 && ms <= 60_000)?.[0];
  await t.other(set(first, 'playCount', 3));
  await t.press('*4');
  expect(withinAMinute()).toBeUndefined();
  await t.other(set(far, 'playCount', 5), set(far, 'rating', 8), set(second, 'rating', 6));
  await t.press('1j*1u');
  expect(field(await t.mpd.send(`sticker get song "${second}" rating`), 'sticker')).toEqual(['rating=6']);
  await t.press('5<Enter>');
  expect(readings()).toBe(2);
  withinAMinute()?.();
  await t.settled();
  expect([readings(), t.rows().length, (await mirror.read('rating')).get(far)]).toEqual([4, 2, 8]);

  const daemon = await openDaemon(t.mpd, COUNTING);
  expect(daemon.store.getState()).toMatchObject({ ratings: new Map(), counts: {} });
  expect((await songsOfSource(daemon, 'plays:2+')).songs).toHaveLength(2);
  expect([daemon.store.getState().ratings.size, Object.keys(daemon.store.getState().counts)]).toEqual([
    0,
    ['playCount'],
  ]);
});

test("counts too many for MPD's buffer are still read", async () => {
  const songs = Array.from({ length: 200 }, (_, at) => ({
    file: `${at < 3 ? '' : `${at % 4}/`}${'long'.repeat(50)}${at}.flac`,
    tags: {},
  }));
  const setup = songs.map(({ file }) => set(file, 'playCount', 7));
  const t = await openPlayer({ songs, setup, config: { max_output_buffer_size: '16' } });
  expect((await t.context.stickers.read('playCount')).size).toBe(200);
  expect(t.relay.sent()).toMatch(/sticker "?find"? "?song"? "3"/);
});

test('without stickers it says so once, and of rmpcd too', async () => {
  const t = await openPlayer({ stickers: false });
  const daemon = await openDaemon(t.mpd, COUNTING);
  await t.press(':search plays:0<Enter>');
  expect(t.screen()).toContain('Play counts are off');
  await t.mpd.restart();
  await eventually(() => daemon.log.join('\n')).toMatch(/trying again\nConnected to/);
  await daemon.settled();
  expect(daemon.log.filter((line) => line.includes('Play counts are off'))).toHaveLength(1);

  const { mpd } = await openPlayer();
  const counter = await openDaemon(mpd, COUNTING);
  const rmpcd = new MpdClient({ host: mpd.socket });
  onTestFinished(() => rmpcd.close());
  for (const channel of ['rmpcd.playcount', 'rmpcd.other']) {
    await rmpcd.subscribe(channel);
    await counter.settled();
  }
  expect(counter.log.filter((line) => line.includes('counts may double'))).toHaveLength(1);
});
