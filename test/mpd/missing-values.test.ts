import { expect, test } from 'vitest';
import { commands, Filter, MpdArgumentError, type MpdClient, type Range } from '../../src/mpd/index.ts';
import { connected, files, letterSongs, testOnRecentMpd } from './setup.ts';

const ALL = files(letterSongs);
const SONG = ALL[0];
const letters = (uris: string[]) => uris.map((uri) => uri.at(-6)).join('');

/** A server with something to lose in the queue, a playlist, stickers and a stream's tags. */
async function filled() {
  const { server, mpd } = await connected({ songs: letterSongs, playlists: { late: ALL } });
  await mpd.load('late');
  const stream = await mpd.addId(`http://127.0.0.1:${server.port}/never-played`);
  await mpd.batch([
    commands.addTagId(stream, 'Title', 'News'),
    commands.addTagId(stream, 'Artist', 'Radio'),
    commands.stickerSet('song', SONG, 'rating', 8),
    commands.stickerSet('song', SONG, 'plays', 3),
  ]);
  const contents = () =>
    server.send('status', 'playlistinfo', 'listplaylist late', `sticker list song ${SONG}`);

  async function expectRefused(call: () => Promise<unknown>, message: RegExp) {
    const before = await contents();
    const error = await call().catch((reason) => reason);
    expect(await contents()).toEqual(before);
    expect(error).toBeInstanceOf(MpdArgumentError);
    expect(error.message).toMatch(message);
  }
  return { mpd, stream, expectRefused };
}

const BY_RANGE: Record<string, (mpd: MpdClient, range: Range) => Promise<unknown>> = {
  delete: (mpd, range) => mpd.delete(range),
  move: (mpd, range) => mpd.move(range, 0),
  shuffle: (mpd, range) => mpd.shuffle(range),
  prio: (mpd, range) => mpd.prio(9, range),
  'a long prio': (mpd, range) => mpd.prio(9, [...Array(50).fill(0), range]),
  playlistDelete: (mpd, range) => mpd.playlistDelete('late', range),
  playlistMove: (mpd, range) => mpd.playlistMove('late', range, 0),
  "a playlist's delete": (mpd, range) => mpd.storedPlaylist('late').delete(range),
  "a playlist's move": (mpd, range) => mpd.storedPlaylist('late').move(range, 0),
  'a batch': (mpd, range) => mpd.batch([commands.delete(0), commands.delete(range)]),
};
const MISSING = [undefined, null, Number.NaN] as never[];

test.each(Object.entries(BY_RANGE))('%s refuses a range with a missing bound', async (_, call) => {
  const { mpd, expectRefused } = await filled();
  for (const value of MISSING) {
    await expectRefused(
      () => call(mpd, { start: 1, end: value }),
      new RegExp(`end is ${value}\\. .*leave the "end" key out`),
    );
    await expectRefused(
      () => call(mpd, { start: value, end: 2 }),
      new RegExp(`start is ${value}\\. .*leave the "start" key out`),
    );
  }
});

test('a Set or a promise does not pass for the range of everything', async () => {
  const { mpd, expectRefused } = await filled();
  await expectRefused(() => mpd.delete(new Set([1, 2]) as never), /not this Set/);
  await expectRefused(() => mpd.delete(Promise.resolve(1) as never), /not this Promise/);
});

test.each(['shuffle', 'stickerDelete', 'clearTagId'] as const)(
  '%s refuses a missing argument',
  async (name) => {
    const { mpd, stream, expectRefused } = await filled();
    for (const value of MISSING) {
      const calls = {
        shuffle: () => mpd.shuffle(value),
        stickerDelete: () => mpd.stickerDelete('song', SONG, value),
        clearTagId: () => mpd.clearTagId(stream, value),
      };
      await expectRefused(calls[name], new RegExp(`^"${name}" was given ${value} .*leave the argument out`));
    }
  },
);

testOnRecentMpd('what is left out still means everything', async () => {
  const { mpd, stream } = await filled();
  await mpd.clearTagId(stream, 'Title');
  expect((await mpd.playlistId(stream))[0]?.tags).toEqual({ Artist: ['Radio'] });
  await mpd.clearTagId(stream);
  expect((await mpd.playlistId(stream))[0]?.tags).toEqual({});
  await mpd.stickerDelete('song', SONG, 'plays');
  expect(await mpd.stickerList('song', SONG)).toEqual({ rating: '8' });
  await mpd.stickerDelete('song', SONG);
  expect(await mpd.stickerList('song', SONG)).toEqual({});

  await mpd.playlistDelete('late', { start: 4 });
  expect(letters(await mpd.listPlaylist('late'))).toBe('abcd');
  await mpd.delete({ start: 3 });
  await mpd.move({ end: 2 }, 1);
  expect(letters(files(await mpd.playlistInfo()))).toBe('cab');
  await mpd.prio(4, {});
  await mpd.shuffle();
  expect((await mpd.playlistInfo()).map(({ priority }) => priority)).toEqual([4, 4, 4]);
  await mpd.delete({});
  expect(await mpd.playlistInfo()).toEqual([]);
});

testOnRecentMpd('reading, adding and rangeId take undefined as left out', async () => {
  const { mpd } = await connected({ songs: letterSongs, playlists: { late: ALL } });
  const window = { start: 4, end: undefined };
  await mpd.load('late', window);
  await mpd.findAdd(Filter.base(''), { window });
  await mpd.searchAddPl('new', Filter.base(''), { window });
  expect(letters(files(await mpd.find(Filter.base(''), { window })))).toBe('ef');
  expect(letters(files(await mpd.playlistInfo({ start: undefined, end: undefined })))).toBe('efef');
  expect(letters(await mpd.listPlaylist('new'))).toBe('ef');

  const id = await mpd.addId(SONG);
  await mpd.rangeId(id, { start: 5, end: undefined });
  expect((await mpd.playlistId(id))[0]?.range).toEqual({ start: 5 });
  await mpd.rangeId(id, undefined);
  expect((await mpd.playlistId(id))[0]).not.toHaveProperty('range');
  for (const end of MISSING.slice(1)) {
    await expect(mpd.rangeId(id, { end })).rejects.toThrow(MpdArgumentError);
    await expect(mpd.load('late', { end })).rejects.toThrow(MpdArgumentError);
  }
});
