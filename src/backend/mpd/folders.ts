import type { SongItem } from '../../model/items.ts';
import { toSongItem } from '../../model/items.ts';
import { baseName, directoryOf, PLAYLIST_FILE } from '../../model/track.ts';
import type { Listing } from '../../mpd/index.ts';
import { compareKeys, naturalKey } from '../../text/natural.ts';
import type { Folder } from '../backend.ts';
import { isOverflow } from '../errors.ts';
import type { Endpoint } from './endpoint.ts';
import { belowFromTop, findBelow, SONGS_PER_REPLY } from './endpoint.ts';

/** Sorts paths as the tree shows them: in each folder the folders first, and 2 before 10. */
export function inTreeOrder<T>(items: readonly T[], pathOf: (item: T) => string): T[] {
  const nameKey = (name: string): string => `${naturalKey(name)}\0${name}\0`;
  const folderKeys = new Map([['', '']]);
  const folderKey = (path: string): string => {
    const key = folderKeys.get(path) ?? `${folderKey(directoryOf(path))}0${nameKey(baseName(path))}`;
    folderKeys.set(path, key);
    return key;
  };
  return items
    .map((item) => ({
      item,
      key: `${folderKey(directoryOf(pathOf(item)))}1${nameKey(baseName(pathOf(item)))}`,
    }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item }) => item);
}

function toFolder({ directories, playlists }: Listing, songs: readonly SongItem[]): Folder {
  return {
    folders: directories.map(({ path }) => path),
    songs,
    playlists: playlists.map(({ name }) => name),
  };
}

/** `lsinfo` has no pages, so the tags of a large folder come from `find`, which starts with its own songs. */
async function taggedSongs(
  { mpd }: Endpoint,
  path: string,
  total: number,
  signal: AbortSignal,
): Promise<SongItem[]> {
  if (total === 0) return [];
  if (total <= SONGS_PER_REPLY) return (await mpd.lsInfo(path)).songs.map(toSongItem);
  const songs: SongItem[] = [];
  for (let start = 0; songs.length < total; start += SONGS_PER_REPLY) {
    signal.throwIfAborted();
    const page = await mpd.find(belowFromTop(path), { window: { start, end: start + SONGS_PER_REPLY } });
    if (page.length === 0) break;
    for (const song of page) if (directoryOf(song.file) === path) songs.push(toSongItem(song));
  }
  return songs;
}

/** For a folder whose names alone overflow MPD's buffer. Its playlist files cannot be had this way. */
async function folderFromSongs(server: Endpoint, path: string, signal: AbortSignal): Promise<Folder> {
  const below = await findBelow(server.mpd, path, signal);
  const ends = below.map(({ track: { file } }) => [file, file.indexOf('/', path.length + 1)] as const);
  return {
    folders: [...new Set(ends.flatMap(([file, end]) => (end < 0 ? [] : [file.slice(0, end)])))],
    songs: below.filter(({ track }) => directoryOf(track.file) === path),
    playlists: [],
  };
}

export async function readFolder(server: Endpoint, path: string, signal: AbortSignal): Promise<Folder> {
  const names = await server.mpd
    .with({ tags: [] })
    .lsInfo(path)
    .catch((error) => (isOverflow(error, server.client) ? undefined : Promise.reject(error)));
  const { folders, songs, playlists } = names
    ? toFolder(names, await taggedSongs(server, path, names.songs.length, signal))
    : await folderFromSongs(server, path, signal);
  return {
    folders: inTreeOrder(folders, String),
    songs: inTreeOrder(songs, ({ track }) => track.file),
    // The root also lists the stored playlists, which have their own screen.
    playlists: inTreeOrder(
      [...new Set(playlists)].filter((name) => path || PLAYLIST_FILE.test(name)),
      String,
    ),
  };
}
