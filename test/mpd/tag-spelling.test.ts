import { expect, test } from 'vitest';
import { commands, Filter } from '../../src/mpd/index.ts';
import { clientOf, serverWith } from './setup.ts';

test('MPD sorts by, adds and clears a tag that is given in lower case', async () => {
  const songs = ['2', '3', '1'].map((Track, at) => ({ file: `${at}.flac`, tags: { Track } }));
  const mpd = clientOf(await serverWith({ songs }));
  const found = await mpd.find(Filter.base(''), { sort: '-track' });
  expect(found.map(({ tags }) => tags.Track?.[0])).toEqual(['3', '2', '1']);
  expect(await mpd.find(Filter.base(''), { sort: 'last-modified' })).toHaveLength(3);

  // The stream is never played, so nothing connects to it.
  const id = await mpd.addId('http://127.0.0.1:1/stream');
  await mpd.addTagId(id, 'title', 'Night Ferry');
  expect((await mpd.playlistInfo())[0].tags).toEqual({ Title: ['Night Ferry'] });
  await mpd.clearTagId(id, 'title');
  expect((await mpd.playlistInfo())[0].tags).toEqual({});
});

test('the spelling changes neither the version that a sort needs nor the type of a sticker', () => {
  expect(commands.find(Filter.base('a'), { sort: '-added' }).since).toBe('0.24');
  expect(commands.stickerNamesTypes('albumartist').line).toBe(commands.stickerNamesTypes('AlbumArtist').line);
  expect(commands.stickerList('album', 'Thaw').line).toBe(commands.stickerList('Album', 'Thaw').line);
});
