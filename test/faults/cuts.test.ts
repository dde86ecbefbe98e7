import { expect, test } from 'vitest';
import { attachPlayer, field, letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';
import { cutPoints, phase, reconnectAtOnce, recovered, shownFiles } from './recovery.ts';

const FILL = ['clear', 'findadd "(file != \\"\\")"'];

/** Does `act` once undisturbed, then once for each place at which its replies can be cut. */
async function sweep(
  t: TestPlayer,
  points: number,
  steps: { prepare(): Promise<unknown>; act(): Promise<unknown>; check(): Promise<void> },
) {
  let losses = 0;
  t.context.store.subscribe(({ connection }, previous) => {
    if (connection.phase === 'down' && previous.connection.phase === 'up') losses++;
  });
  reconnectAtOnce(t);
  const run = async (cutAt: number) => {
    await steps.prepare();
    const [start, lossesBefore] = [t.relay.received(), losses];
    t.relay.cutAfterBytes(cutAt);
    await steps.act();
    await recovered(t);
    t.relay.cutAfterBytes(Infinity);
    const bytes = t.relay.received() - start;
    await t.settled();
    await recovered(t);
    await t.settled();
    if (losses > lossesBefore) expect(t.footer(), `cut at ${cutAt}`).toContain('closed the connection');
    await steps.check();
    return bytes;
  };
  for (const cutAt of cutPoints(await run(Infinity), points)) await run(cutAt);
  return losses;
}

test('wherever the link is cut between the greeting and the last tag, the whole queue appears', async () => {
  const t = await openPlayer({ songs: manySongs(700) });
  const files = await t.serverFiles();
  await t.player.close();
  const start = async (cutAt: number) => {
    const before = t.relay.received();
    t.relay.cutAfterBytes(cutAt);
    const next = attachPlayer({ host: '127.0.0.1', port: t.relay.port });
    reconnectAtOnce(next);
    await recovered(next);
    expect(shownFiles(next), `cut at ${cutAt}`).toEqual(files);
    await next.shows('700 songs');
    await next.player.close();
    return t.relay.received() - before;
  };
  const bytes = await start(Infinity);
  for (const cutAt of [...cutPoints(bytes / 6, 6), ...cutPoints(bytes, 3).slice(2)])
    await start(Math.floor(cutAt));
});

test.each(['plchangesposid', 'playlistinfo'])(
  'a side connection that dies unheard at %s does not leave the queue behind',
  async (command) => {
    const t = await openPlayer({ songs: manySongs(700), setup: [] });
    t.relay.cutOnRequest(command === 'playlistinfo' ? /playlistinfo "?[1-9]/ : command, 'after');
    await t.other(...FILL);
    expect(phase(t)).toBe('up');
    expect(shownFiles(t)).toEqual(await t.serverFiles());
  },
);

test('while the ids cannot be read an edit of all rows is refused with the cause, and it works once they can', async () => {
  const t = await openPlayer({ songs: manySongs(700), columns: 160 });
  const files = await t.serverFiles();
  t.relay.tamper((packet) => (packet.includes('cpos: ') ? [] : packet));
  t.relay.cut();
  await t.shows('without answering');
  await t.press('D');
  expect(t.footer()).toContain('closed the connection');
  t.relay.tamper(undefined);
  await t.press('ggd');
  expect(await t.serverFiles()).toEqual(files.slice(1));
  expect(shownFiles(t)).toEqual(files.slice(1));
});

test.each([
  ['a cut', 'jd', 'ACDA'],
  ['a cut of a song that is queued twice', 'd', 'BCDA'],
  ['a move', 'jJ', 'ACBDA'],
  ['a paste of a song that is queued already', 'jjykkP', 'ACBCDA'],
])('%s is done once wherever its reply is cut, and can be undone', async (_, keys, edited) => {
  const t = await openPlayer({ columns: 120 });
  const losses = await sweep(t, 4, {
    async prepare() {
      await t.other('clear', ...[...'ABCDA'].map((letter) => `add ${letter}.flac`));
      await t.press('gg');
    },
    act: () => t.send(keys),
    async check() {
      expect([await t.serverLetters(), t.letters()]).toEqual([edited, edited]);
      await t.press('u');
      expect([await t.serverLetters(), t.letters()]).toEqual(['ABCDA', 'ABCDA']);
    },
  });
  expect(losses).toBeGreaterThan(2);
});

test.each([
  ['reversing', '', ':reverse<Enter>', 'u'],
  ['cutting', '', 'jvGd', 'u'],
  ['restoring', 'jvGd', 'u', 'Uu'],
])('%s 600 songs can be put right wherever it is cut', async (_, first, keys, repair) => {
  const t = await openPlayer({ songs: manySongs(600), columns: 120 });
  const files = await t.serverFiles();
  const losses = await sweep(t, 3, {
    prepare: () => t.press(`gg${first}`),
    act: () => t.send(keys),
    async check() {
      const server = await t.serverFiles();
      expect(new Set(server).size).toBe(server.length);
      expect(shownFiles(t)).toEqual(server);
      await t.press(repair);
      expect(await t.serverFiles()).toEqual(files);
    },
  });
  expect(losses).toBeGreaterThan(2);
});

const stored = async (t: TestPlayer) =>
  field(await t.mpd.send('listplaylistinfo mix').catch(() => []), 'Title').join('');

test.each([
  ['a cut in', 'jd', ['ABCD', 'ACD']],
  ['a paste into', 'yP', ['ABCD', 'ABCDA', 'AABCD']],
])('%s a playlist is done at most once wherever it is cut, and can be undone', async (_, keys, outcomes) => {
  const t = await openPlayer({ playlists: { mix: letterSongs(4).map(({ file }) => file) }, columns: 120 });
  await t.press('4l');
  const losses = await sweep(t, 6, {
    prepare: () => t.press('gg'),
    act: () => t.send(keys),
    async check() {
      expect(outcomes).toContain(await stored(t));
      expect(t.rows().join('')).toBe(await stored(t));
      await t.press('u');
      expect(await stored(t)).toBe('ABCD');
    },
  });
  expect(losses).toBeGreaterThan(1);
});

test.each([
  ['deleted', '4d', ''],
  ['saved over', ':save mix<Enter>', 'ABCDEFGHIJKL'],
])('a playlist that was %s without a reply comes back on undo', async (_, keys, after) => {
  const t = await openPlayer({ playlists: { mix: ['B.flac', 'A.flac'] }, columns: 120 });
  t.relay.cutOnRequest(/^rename /m, 'after');
  await t.send(keys);
  await t.shows(/Perhaps not done: MPD .* closed the connection[\s\S]*Connected to/);
  expect(await stored(t)).toBe(after);
  await t.press('u');
  expect(await stored(t)).toBe('BA');
  await t.press('U');
  expect(await stored(t)).toBe(after);
});

test('a listing is whole wherever it is cut, or says why not and is read again on return', async () => {
  const t = await openPlayer({ songs: letterSongs(24), setup: [], columns: 160 });
  await t.press('3');
  const whole = t.rows();
  expect(whole).toHaveLength(24);
  let failures = 0;
  await sweep(t, 6, {
    async prepare() {
      await t.press('1');
      t.context.changes.announce();
      await t.settled();
    },
    act: () => t.send('3'),
    async check() {
      if (t.rows().length === 0) {
        failures++;
        expect(t.screen()).toMatch(/closed\s+the\s+connection/);
        await t.press('13');
      }
      expect(t.rows()).toEqual(whole);
    },
  });
  // Only a listing of which nothing came is not asked for again: it may have overflowed MPD's buffer.
  expect(failures).toBeLessThanOrEqual(2);
});
