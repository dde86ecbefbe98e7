import { type SongItem, songItem, toSongItem } from '../../model/items.ts';
import { shuffled } from '../../model/orders.ts';
import { bareTrack, isStream } from '../../model/track.ts';
import { AckCode, Filter, type MpdCommands } from '../../mpd/index.ts';
import type { LibraryAccess } from '../backend.ts';
import { isAck } from '../errors.ts';
import type { Endpoint } from './endpoint.ts';
import { findAll, findBelow, SONGS_PER_REPLY } from './endpoint.ts';
import { inTreeOrder, readFolder } from './folders.ts';
import { playlistSongs } from './playlists/reading.ts';
import { serverSongSet } from './song-set.ts';

const NEWEST_SONGS = 2000;

async function songsAt(server: Endpoint, uri: string): Promise<SongItem[]> {
  if (isStream(uri) || /^(\/.|file:)/.test(uri)) return [songItem(bareTrack(uri))];
  const path = uri.replace(/\/+$/, '');
  return findBelow(server.mpd, path).catch((error) =>
    isAck(error, AckCode.NotFound) ? [] : Promise.reject(error),
  );
}

async function randomSongs(mpd: MpdCommands, wanted: number): Promise<SongItem[]> {
  const everything = Filter.base('');
  const { songs: total } = await mpd.count(everything);
  const picks = shuffled([...Array(total).keys()]).slice(0, wanted);
  const songs: SongItem[] = [];
  // Each request makes MPD walk its library, so picks that lie close together share one.
  for (let start = 0; start < total; start += SONGS_PER_REPLY) {
    const near = picks.filter((pick) => pick >= start && pick < start + SONGS_PER_REPLY);
    if (near.length === 0) continue;
    const first = Math.min(...near);
    const page = await mpd.find(everything, { window: { start: first, end: Math.max(...near) + 1 } });
    songs.push(...near.flatMap((pick) => page.slice(pick - first, pick - first + 1)).map(toSongItem));
  }
  return shuffled(songs);
}

export function mpdLibrary(server: Endpoint): LibraryAccess {
  const { client, mpd } = server;
  return {
    addsPaths: true,
    everything: () => serverSongSet(server),
    findAll: (filter, signal) => findAll(mpd, filter, signal),
    songsAt: (uri) => songsAt(server, uri),
    playlistSongs: (name) => playlistSongs(server, name),
    randomSongs: (wanted) => randomSongs(mpd, wanted),
    async newestSongs(): Promise<SongItem[]> {
      const sort = client.atLeast('0.24') ? '-Added' : '-Last-Modified';
      return (await mpd.find(Filter.base(''), { sort, window: { start: 0, end: NEWEST_SONGS } })).map(
        toSongItem,
      );
    },
    readFolder: (path, signal) => readFolder(server, path, signal),
    namesBelow: (path) => findBelow(mpd.with({ tags: [] }), path.replace(/^\/$/, '')),
    songsBelow: async (path) => inTreeOrder(await findBelow(mpd, path), ({ track }) => track.file),
    fullSong: async (file) =>
      (await mpd.with({ tags: undefined }).lsInfo(file)).songs.find((song) => song.file === file),
    paths: async () => (await findAll(mpd, Filter.base(''))).map(({ track }) => [track.file, track]),
  };
}
