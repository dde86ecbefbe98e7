import { afterAll, beforeAll, expect, test } from 'vitest';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { attachPlayer, openPlayer } from '../support/player.ts';
import { manySongs } from '../support/songs.ts';

const songs = manySongs(100_000);
const REFILL = ['clear', 'add many'];
let mpd: TestMpd;

beforeAll(async () => {
  mpd = await startMpd({ songs, config: { max_playlist_length: 200_000 } });
});
afterAll(() => mpd.stop());

test('the first screen of 100,000 songs comes before the rest, and can be edited at once', async () => {
  await mpd.send(...REFILL);
  const [first = '', second = ''] = (await mpd.send('playlistinfo 0:2')).filter((line) =>
    line.startsWith('file: '),
  );
  const t = attachPlayer({ host: mpd.socket }, { columns: 120, rows: 40 });
  await t.shows(/100,000 songs/);
  expect(t.context.queue.rows.at(-1)?.track.file).toBe('');
  expect(`file: ${t.context.queue.rows[0]?.track.file}`).toBe(first);
  await t.press('dG');
  expect((await mpd.send('playlistinfo 0'))[0]).toBe(second);
  expect(t.context.queue.rows.every((entry) => entry.track.file !== '')).toBe(true);
  expect(t.cursorLine()).toContain('99999');
});

test('moving and scrolling write under 400 bytes, and a stopped player writes nothing', async () => {
  const t = await openPlayer({ mpd, setup: REFILL, columns: 120, rows: 40 });
  for (const key of `${'j'.repeat(60)}${'k'.repeat(60)}`) {
    t.takeOutput();
    await t.send(key);
    const bytes = Buffer.byteLength(t.takeOutput());
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(400);
  }
  await t.other('ping');
  expect(t.takeOutput()).toBe('');
});

test("another client's move is followed by ids, without fetching the songs again", async () => {
  const t = await openPlayer({ mpd, setup: REFILL });
  const last = t.rows().at(-1);
  const before = t.relay.sent().length;
  await t.other('move 99999 0');
  expect(t.rows()[0]).toBe(last);
  expect(t.screen()).toContain(last?.slice(0, 12));
  expect(
    t.relay
      .sent()
      .slice(before)
      .match(/playlistinfo/g)?.length,
  ).toBeLessThan(4);
});

test('sort, dedupe, clear and their undo work on 100,000 songs, with progress shown and keys answered', async () => {
  const t = await openPlayer({ mpd, setup: [...REFILL, 'findadd "(base \\"many\\")" window 0:1500'] });
  const start = await t.serverFiles();
  const same = async (files: string[]) => expect((await t.serverFiles()).join() === files.join()).toBe(true);
  const shown = () => t.context.queue.rows.map((entry) => entry.track.file);
  for (const [keys, length] of [
    [':sort -title<Enter>', 101_500],
    [':dedupe<Enter>', 100_000],
    ['D', 0],
  ] as const) {
    await t.press(keys);
    expect(shown()).toHaveLength(length);
    await same(shown());
  }
  await t.send('u');
  await t.shows(/Sending \d+%/);
  await t.send('?');
  expect(t.screen()).toMatch(/Help[\s\S]*Sending/);
  await t.press('?uu');
  await same(start);
}, 300_000);
