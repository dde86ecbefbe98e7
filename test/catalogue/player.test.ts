import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { attachPlayer, field, openPlayer, type ScreenOptions } from '../support/player.ts';
import { startRelay } from '../support/relay.ts';
import { awkwardSongs, unevenSongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const SONGS = [...unevenSongs(12_000), ...awkwardSongs];
let mpd: TestMpd;

beforeAll(async () => {
  mpd = await startMpd({ songs: SONGS });
});
afterAll(() => mpd.stop());

const queueLength = async () => Number(field(await mpd.send('status'), 'playlistlength'));

/** The player on its first screen, over a link on which the rest would take minutes. */
async function onThinLink(options: ScreenOptions = {}) {
  await mpd.send('clear', 'add ""');
  const relay = await startRelay(mpd);
  onTestFinished(() => relay.close());
  relay.setRate(100_000);
  const t = attachPlayer({ host: '127.0.0.1', port: relay.port }, options);
  await t.shows(/12,021 songs/);
  return { ...t, relay, widen: () => relay.setRate(Number.POSITIVE_INFINITY) };
}

test('edits and their undo reach MPD while most rows have no ids yet', async () => {
  const t = await onThinLink();
  const files = async () => field(await mpd.send('playlistinfo 0:3'), 'file');
  const [a, b, c] = await files();
  await t.send('dP');
  await expect.poll(files).toEqual([b, a, c]);
  await t.send('Ju');
  await t.send('uu');
  await expect.poll(files).toEqual([a, b, c]);
  expect(t.context.queue.known()).toBeDefined();
  await mpd.send('move 9000 1');
  t.widen();
  await t.settled();
  expect(t.context.queue.rows.map(({ track }) => track.file)).toEqual(
    field(await mpd.send('tagtypes clear', 'playlistinfo'), 'file'),
  );
});

test('a filter says that the queue is still being read, and so does a clear, which undo calls off', async () => {
  const t = await onThinLink();
  t.relay.setRate(1_000_000);
  await t.send('/zzz');
  await t.shows(/0 so far · still reading[\s\S]*still being read/);
  await t.send('<Esc>');
  await t.send('D');
  await t.shows(/Waiting: reading the \w+ \d+% Not done yet · u undo/);
  expect(await queueLength()).toBe(SONGS.length);
  await t.send('u');
  await t.send('d');
  await expect.poll(queueLength).toBe(SONGS.length - 1);
  expect(t.context.catalogue.contents).toBeUndefined();
  await t.send('u');
  await expect.poll(queueLength).toBe(SONGS.length);
  await t.send('D');
  t.widen();
  await t.settled();
  expect([t.footer(), await queueLength()]).toEqual([expect.stringContaining('Cleared 12,021 songs'), 0]);
  await t.press('u');
  expect(await queueLength()).toBe(SONGS.length);
});

test('filters and the Library find the same through the catalogue as through the server', async () => {
  const look = async (queued: string) => {
    const t = await openPlayer({ mpd, setup: ['clear', queued], columns: 120 });
    const seen = [];
    for (const filter of ['BJÖRK', 'marsh voices', 'no tags', 'harbour radio', 'フェリー', "it's"]) {
      await t.press(`/<C-u>${filter}<Enter>`);
      seen.push(t.rows());
    }
    const sent = t.relay.sent().length;
    for (const keys of ['2', 'l', 'l', 'hhG', 'l', ':browse genre<Enter>', 'l', ':browse year<Enter>', 'l']) {
      await t.press(keys);
      seen.push(t.rows());
    }
    return { seen, hasAsked: /^(list|find) /m.test(t.relay.sent().slice(sent)) };
  };
  const [local, served] = [await look('add ""'), await look('findadd "(!(base \\"many\\"))"')];
  expect([local.hasAsked, served.hasAsked]).toEqual([false, true]);
  expect(local.seen.filter((rows) => rows.length === 0)).toEqual([]);
  expect(local.seen).toEqual(served.seen);
});

test('the titles that a playlist gave to songs of the library are kept', async () => {
  const [named, titled] = [SONGS[5].file, SONGS[6].file];
  const own = await startMpd({
    songs: SONGS.slice(0, 2100),
    files: {
      'a.m3u': `#EXTM3U\n#EXTINF:1,From M3U\n${named}\n`,
      'b.cue': `FILE "${titled}" WAVE\nTRACK 01 AUDIO\nTITLE "From Cue"\nINDEX 01 00:00:00\n`,
    },
  });
  onTestFinished(() => own.stop());
  const t = await openPlayer({ mpd: own, setup: ['add many', 'load a.m3u', 'load b.cue'] });
  expect(t.context.queue.rows.at(-2)?.track.common.Name).toEqual(['From M3U']);
  await t.press('G');
  expect(t.cursorLine()).toContain('From Cue');
});

test('a large library is read on a connection of its own, with the password that was typed', async () => {
  const own = await startMpd({ songs: SONGS.slice(-3100), config: { password: 'secret@read,add,control' } });
  onTestFinished(() => own.stop());
  const t = await openPlayer({ mpd: own, setup: [] });
  await t.press('secret<Enter>');
  const logins = () => t.relay.sent().match(/^password "secret"/gm)?.length;
  const pages = vi.spyOn(t.context.backend.mpd.constructor.prototype, 'find');
  onTestFinished(() => pages.mockRestore());
  const before = logins();
  await t.press('5nigth ferry');
  expect(t.rows()).toEqual(['Night Ferry']);
  expect(logins()).toBeGreaterThan(before);
  expect(pages).not.toHaveBeenCalled();
});

test('a server with no connection to spare is read all the same', async () => {
  const own = await startMpd({ songs: SONGS.slice(-3100), config: { max_connections: 1 } });
  onTestFinished(() => own.stop());
  const t = attachPlayer({ host: own.socket });
  await t.shows('The queue is empty');
  await t.press('5nigth ferry');
  expect(t.rows()).toEqual(['Night Ferry']);
});

test.each([true, false])('with cache = %s in the config', async (cache) => {
  const XDG_CACHE_HOME = temporaryFolder();
  const t = await openPlayer({ env: { XDG_CACHE_HOME }, settings: { cache } });
  await t.press('5albun');
  expect(t.screen()).toContain('12 songs');
  expect(existsSync(join(XDG_CACHE_HOME, 'tacet', 'servers'))).toBe(cache);
});
