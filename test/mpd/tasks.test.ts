import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { AckCode, commands, Filter, MpdArgumentError, MpdConnectionError } from '../../src/mpd/index.ts';
import { songs as songReader } from '../../src/mpd/protocol/song.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';
import {
  clientOf,
  connected,
  files,
  letterSongs,
  occurrences,
  otherService,
  relayed,
  testOnRecentMpd,
} from './setup.ts';

async function all<T>(iterable: AsyncIterable<T>) {
  const items: T[] = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const picture = (start: string, size: number) =>
  Buffer.concat([Buffer.from(start, 'hex'), Buffer.alloc(size, 'ÿ\nOK\nbinary: 3\n')]);
const JPEG = picture('ffd8ffe0', 1_200_000);
const PNG = picture('89504e470d0a1a0a', 30_000);
const COVERS = {
  audio: true,
  songs: letterSongs,
  files: {
    // Named as a PNG, which it is not.
    'one/cover.png': JPEG,
    'one/framed.flac': encodeFlac({
      tags: {},
      seconds: 1,
      sampleRate: 44_100,
      sampleBits: 16,
      blockSize: 32_768,
      cover: PNG,
    }),
  },
};

test('iterators list what overflows one reply, and fetch no page before it is needed', async () => {
  const songs = manySongs(3000);
  const { mpd, relay } = await relayed({ songs, config: { max_output_buffer_size: 1024 } });
  await expect(mpd.find(Filter.base(''))).rejects.toThrow(MpdConnectionError);
  expect(files(await all(mpd.eachSong())).sort()).toEqual(files(songs).sort());
  await mpd.add('many');
  expect((await all(mpd.eachQueueSong())).map(({ position }) => position)).toEqual([...songs.keys()]);
  const before = occurrences(relay.sent(), 'playlistinfo');
  for await (const { position } of mpd.eachQueueSong({ pageSize: 10 })) if (position === 19) break;
  expect(occurrences(relay.sent(), 'playlistinfo') - before).toBe(2);
});

test('paging sorts, survives a shrinking queue and refuses what would never end', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  const found = mpd.eachSong(Filter.eq('Artist', 'oda vinter'), {
    ignoreCase: true,
    sort: '-Title',
    pageSize: 2,
  });
  expect(files(await all(found))).toEqual(['one/c.flac', 'one/b.flac', 'one/a.flac']);
  await mpd.add('');
  await expect(all(mpd.eachQueueSong({ pageSize: 0 }))).rejects.toThrow('page size');
  await expect(all(mpd.pages(() => commands.playlistInfo(), { pageSize: 6 }))).rejects.toThrow('window');
  let seen = 0;
  for await (const _ of mpd.eachQueueSong({ pageSize: 2 })) if (++seen === 1) await mpd.clear();
  expect(seen).toBe(2);
});

test('where matches loosely or strictly, in the database and the queue', async () => {
  const { mpd } = await connected({ songs: letterSongs });
  expect(files(await mpd.where({ artist: 'oda', Album: 'EST', title: undefined }))).toEqual(['one/c.flac']);
  expect(await mpd.where({ artist: 'Oda' }, { strict: true })).toEqual([]);
  await mpd.where({ albumArtist: 'Marsh Choir' }, { strict: true, add: true });
  await mpd.where({ album: 'thaw' }, { add: true });
  expect((await mpd.queueWhere({ artist: 'vinter' })).map(({ position }) => position)).toEqual([3, 4]);
  expect(await mpd.queueWhere({ artist: 'vinter' }, { strict: true })).toEqual([]);
  await expect(mpd.where({ artist: undefined }, { add: true })).rejects.toThrow(MpdArgumentError);
  await expect(mpd.where({ singer: 'Oda' } as never)).rejects.toThrow('"singer" is not a tag');
  expect((await mpd.status()).queueLength).toBe(5);
});

test('albums of one name stay apart, and a compilation stays together', async () => {
  const { mpd } = await connected({ songs: awkwardSongs });
  const albums = await mpd.albums();
  const artistsOf = (name: string) =>
    albums.filter(({ title }) => title === name).map(({ artist }) => artist);
  expect(artistsOf('Greatest Hits')).toEqual(['Marsh Choir', 'The Lamplighters']);
  expect(artistsOf('Harbour Sampler')).toEqual(['Various']);
  expect(artistsOf('')).toEqual([]);
  expect(await mpd.albums('Cold Front')).toEqual([{ title: 'Harbour Sampler', artist: 'Various' }]);
  expect(await mpd.artists()).not.toContain('');
  expect(await mpd.artists(Filter.eq('Album', 'Duets'))).toEqual(['Marsh Choir', 'Oda Vinter']);
});

testOnRecentMpd('a playlist object edits, renames, loads and destroys its playlist', async () => {
  const { mpd } = await connected({ songs: letterSongs, playlists: { taken: ['one/a.flac'] } });
  const list = mpd.storedPlaylist('late');
  const titles = async () => (await list.songs()).map(({ tags }) => tags.Title).join('');
  await list.searchAdd(Filter.contains('Artist', 'marsh'));
  await list.add(letterSongs.slice(0, 2), 1);
  expect(await titles()).toBe('dabef');
  await list.move(0, 4);
  await list.delete({ start: 1, end: 3 });
  expect(await titles()).toBe('afd');
  expect(await all(list.eachSong({ pageSize: 1 }))).toEqual(await list.songs());
  await expect(list.rename('taken')).rejects.toMatchObject({ code: AckCode.Exists });
  await list.rename("it's late");
  await list.load({ start: 1 });
  expect(files(await mpd.playlistInfo())).toEqual(['two/f.flac', 'two/d.flac']);
  await list.clear();
  expect(await titles()).toBe('');
  await list.destroy();
  expect((await mpd.storedPlaylists()).map(({ name }) => name)).toEqual(['taken']);
});

testOnRecentMpd('a cover comes whole, with its true type, from the file before the folder', async () => {
  const { mpd, relay } = await relayed(COVERS);
  const beside = await mpd.cover(letterSongs[0]);
  expect([beside?.type, beside?.source, beside?.data.equals(JPEG)]).toEqual(['image/jpeg', 'folder', true]);
  expect(occurrences(relay.sent(), 'albumart')).toBeLessThan(15);
  const inside = await mpd.cover('one/framed.flac');
  expect([inside?.type, inside?.source, inside?.data.equals(PNG)]).toEqual(['image/png', 'embedded', true]);
  expect((await mpd.cover('one/framed.flac', { source: 'folder' }))?.type).toBe('image/jpeg');
  expect(await mpd.cover('two/d.flac')).toBeUndefined();
  await expect(mpd.cover('one/a.flac', { maxBytes: 1000 })).rejects.toThrow('over the limit of 1000');
});

test('a cover comes through a small output buffer', async () => {
  const { mpd } = await connected({ ...COVERS, config: { max_output_buffer_size: 64 } });
  expect((await mpd.cover('one/a.flac'))?.data.equals(JPEG)).toBe(true);
});

test('MPD is never asked for the cover of a stream', async () => {
  const { mpd, relay } = await relayed();
  expect(await mpd.cover(`http://127.0.0.1:${relay.port}/radio.mp3`)).toBeUndefined();
  await mpd.ping();
  expect(relay.sent()).not.toContain('radio.mp3');
});

test('priorities are set on more songs than one command can name', async () => {
  const { mpd } = await connected({ songs: manySongs(200) });
  await mpd.add('many');
  const queue = await mpd.playlistInfo();
  await mpd.prio(3, [...queue.keys()]);
  await mpd.prioId(7, queue.map(({ id }) => id).slice(50));
  await mpd.prioId(9, []);
  expect((await mpd.playlistInfo()).map(({ priority }) => priority)).toEqual(
    queue.map((_, i) => (i < 50 ? 3 : 7)),
  );
});

testOnRecentMpd('outputs are switched, and moved to a partition', async () => {
  const { mpd } = await connected();
  await mpd.toggleOutput(0);
  expect(await mpd.outputs()).toMatchObject([{ id: 0, name: 'Silence', plugin: 'null', enabled: false }]);
  await mpd.enableOutput(0);
  await mpd.newPartition('kitchen');
  await mpd.partition('kitchen');
  expect(await mpd.outputs()).toEqual([]);
  await mpd.moveOutput('Silence');
  expect(await mpd.outputs()).toMatchObject([{ name: 'Silence', enabled: true }]);
});

test('storage is mounted and unmounted, or refused by a server built without it', async () => {
  const { mpd, server } = await connected();
  const cache = join(server.directory, 'cache');
  mkdirSync(cache);
  const share = await otherService((socket) => socket.end('HTTP/1.0 404 Not Found\r\n\r\n'));
  const extra = `http://127.0.0.1:${share.port}/`;
  const database = [{ plugin: 'simple', path: join(server.directory, 'database'), cache_directory: cache }];
  await mpd.close();
  await server.restart({ db_file: undefined, database });
  const again = clientOf(server);
  const build = execFileSync(process.env.TACET_TEST_MPD || 'mpd', ['--version'], { encoding: 'utf8' });
  if (!/Storage plugins:\n.*curl/.test(build)) {
    await expect(again.mount('extra', extra)).rejects.toThrow('Unrecognized storage URI');
    return;
  }
  await again.mount('extra', extra);
  expect(await again.listMounts()).toContainEqual({ path: 'extra', storage: extra });
  await expect.poll(async () => (await again.status()).updateJob).toBeUndefined();
  await again.unmount('extra');
  expect((await again.listMounts()).map(({ path }) => path)).toEqual(['']);
});

test('each song has its own tags, whatever its neighbours have', () => {
  const field = fc.tuple(fc.constantFrom('Artist', 'Album', 'Title', 'Genre'), fc.constantFrom('a', 'b'));
  fc.assert(
    fc.property(fc.array(fc.array(field, { maxLength: 6 })), (records) => {
      const reader = songReader();
      const expected = records.map((fields) => {
        const tags: Record<string, string[]> = {};
        reader.field('file', 'a.flac');
        for (const [tag, value] of fields) {
          reader.field(tag, value);
          tags[tag] = [...(tags[tag] ?? []), value];
        }
        return tags;
      });
      const tags = reader.end().map((song) => song.tags);
      expect(JSON.stringify(tags)).toBe(JSON.stringify(expected));
      expect(tags.flatMap(Object.values).every(Object.isFrozen)).toBe(true);
    }),
    { seed: 5, numRuns: 500 },
  );
});
