import {
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { readCache, writeCache } from '../../src/store/catalogue/cache-file.ts';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { type Relay, startRelay } from '../support/relay.ts';
import { describeReply, describeTrack, startSession } from '../support/session.ts';
import { awkwardSongs, unevenSongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const SONGS = [...unevenSongs(2500), ...awkwardSongs];
let mpd: TestMpd;
let relay: Relay;

beforeAll(async () => {
  mpd = await startMpd({ songs: SONGS });
  relay = await startRelay(mpd);
  await mpd.send('add ""');
  // Only a server that has been up for a second can be recognised again.
  while ((await mpd.send('stats')).includes('uptime: 0'));
});
afterAll(() => relay.close().then(mpd.stop));

/** Starts, searches with a typo and quits. Gives the bytes from MPD for each song. */
async function visit(cache: string | undefined) {
  const before = relay.received();
  const session = await startSession({ host: '127.0.0.1', port: relay.port }, cache);
  await session.catalogue.read();
  expect((await session.search.answer('nigth ferry', false)).tally).toBe('1 song');
  expect(session.queue.rows.map(({ track }) => describeTrack(track))).toEqual(
    await describeReply(mpd, 'playlistinfo'),
  );
  await session.close();
  expect(session.complaints).toEqual([]);
  return (relay.received() - before) / SONGS.length;
}

const filesIn = (cache: string) =>
  readdirSync(join(cache, 'servers')).map((name) => join(cache, 'servers', name));
/** In bytes a song. Every tag twice would be over 1,070. */
const [EVERY_TAG_ONCE, A_SAMPLE] = [900, 36];

test('tags cross once on the first start and not at all on the next, in files that only the user can read', async () => {
  const cache = temporaryFolder();
  expect(await visit(cache)).toBeLessThan(EVERY_TAG_ONCE);
  expect(await visit(cache)).toBeLessThan(A_SAMPLE);
  const modes = [join(cache, 'servers'), ...filesIn(cache)].map((path) => statSync(path).mode & 0o777);
  expect(modes).toEqual([0o700, 0o600, 0o600]);
});

test.each<[string, (path: string) => void]>([
  ['cut short', (path) => truncateSync(path, statSync(path).size - 100)],
  ['empty', (path) => truncateSync(path)],
  ['of another program', (path) => writeFileSync(path, '\xff\xff\xff\xffSQLite')],
  [
    'wrong in one bit',
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, at) => (at === 9000 ? byte ^ 1 : byte)),
      ),
  ],
])('a cache that is %s is read anew and replaced', async (_, damage) => {
  const cache = temporaryFolder();
  await visit(cache);
  for (const path of filesIn(cache)) damage(path);
  expect(await visit(cache)).toBeGreaterThan(A_SAMPLE);
  expect(await visit(cache)).toBeLessThan(A_SAMPLE);
});

test('a cache that cannot be written, or is turned off, costs only time', async () => {
  const blocked = join(temporaryFolder(), 'a file');
  writeFileSync(blocked, '');
  expect(await visit(blocked)).toBeLessThan(EVERY_TAG_ONCE);
  expect(await visit(undefined)).toBeLessThan(EVERY_TAG_ONCE);
});

test('two that write at once leave one whole cache', async () => {
  const cache = temporaryFolder();
  await Promise.all([visit(cache), visit(cache)]);
  expect(filesIn(cache)).toHaveLength(2);
  expect(await visit(cache)).toBeLessThan(A_SAMPLE);
});

test('the files used longest ago go first, and so do drafts that were abandoned', async () => {
  const folder = join(temporaryFolder(), 'servers');
  const fileOf = (server: string) => ({ folder, server, kind: 'songs' }) as const;
  const plant = (name: string, megabytes: number, age: number) => {
    const [path, time] = [join(folder, name), Date.now() / 1000 - age];
    writeFileSync(path, '');
    truncateSync(path, megabytes * 2 ** 20);
    utimesSync(path, time, time);
  };
  mkdirSync(folder);
  plant('old.songs', 300, 2000);
  plant('recent.songs', 300, 1000);
  plant('killed.tmp', 1, 1000);
  plant('busy.tmp', 1, 0);
  await writeCache(fileOf('a'), { numbers: Uint16Array.of(1, 500) });
  expect(readdirSync(folder).filter((name) => !/^[\da-f]{16}/.test(name))).toEqual([
    'busy.tmp',
    'recent.songs',
  ]);
  expect(await readCache(fileOf('a'))).toEqual({ numbers: Uint16Array.of(1, 500) });
  for (let server = 0; server < 40; server++) await writeCache(fileOf(`${server}`), {});
  expect(readdirSync(folder).filter((name) => name.endsWith('.songs'))).toHaveLength(32);
});

test('a start with a short queue reads no library, and writes nothing', async () => {
  const own = await startMpd({ songs: SONGS });
  onTestFinished(() => own.stop());
  await own.send('add hits');
  const cache = temporaryFolder();
  const session = await startSession({ host: own.socket }, cache);
  await session.close();
  expect([session.queue.rows.length, session.catalogue.contents, readdirSync(cache)]).toEqual([
    2,
    undefined,
    [],
  ]);
});
