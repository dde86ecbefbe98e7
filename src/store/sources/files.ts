import { Filter, type Listing } from '../../mpd/index.ts';
import { compareKeys, naturalKey } from '../../text/natural.ts';
import { type GroupItem, type Item, type SongItem, type Source, songsIn, toSongItem } from '../items.ts';
import { isMopidy } from '../mopidy.ts';
import { baseName, directoryOf } from '../track.ts';
import { findAll, playlistSongs, type Server } from './lookup.ts';
import { isOverflow } from './overflow.ts';

interface Folder {
  readonly folders: readonly string[];
  readonly songs: readonly SongItem[];
  readonly playlists: readonly string[];
}

const SONGS_PER_REPLY = 2000;
const PLAYLIST_FILE = /\.(m3u8?|pls|xspf|asx|cue|rss)$/i;

/** Sorts paths as the tree shows them: in each folder the folders first, and 2 before 10. */
function inTreeOrder<T>(items: readonly T[], pathOf: (item: T) => string): T[] {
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
  { mpd }: Server,
  path: string,
  total: number,
  signal: AbortSignal,
): Promise<SongItem[]> {
  if (total === 0) return [];
  if (total <= SONGS_PER_REPLY) return (await mpd.lsInfo(path)).songs.map(toSongItem);
  const songs: SongItem[] = [];
  for (let start = 0; songs.length < total; start += SONGS_PER_REPLY) {
    signal.throwIfAborted();
    const page = await mpd.find(Filter.base(path), { window: { start, end: start + SONGS_PER_REPLY } });
    if (page.length === 0) break;
    for (const song of page) if (directoryOf(song.file) === path) songs.push(toSongItem(song));
  }
  return songs;
}

/** For a folder whose names alone overflow MPD's buffer. Its playlist files cannot be had this way. */
async function folderFromSongs(server: Server, path: string, signal: AbortSignal): Promise<Folder> {
  const below = await findAll(server, Filter.base(path), signal);
  const ends = below.map(({ track: { file } }) => [file, file.indexOf('/', path.length + 1)] as const);
  return {
    folders: [...new Set(ends.flatMap(([file, end]) => (end < 0 ? [] : [file.slice(0, end)])))],
    songs: below.filter(({ track }) => directoryOf(track.file) === path),
    playlists: [],
  };
}

async function readFolder(server: Server, path: string, signal: AbortSignal): Promise<Folder> {
  if (isMopidy(server.client)) {
    // Its folders are views such as an album, which come in their own order, and hold no playlist files.
    const listing = await server.mpd.lsInfo(path);
    return { ...toFolder(listing, listing.songs.map(toSongItem)), playlists: [] };
  }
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

function playlistRow(server: Server, path: string): GroupItem {
  const label = baseName(path);
  return {
    kind: 'group',
    type: 'playlist-file',
    key: `playlist:${path}`,
    label,
    detail: /\.cue$/i.test(path) || !PLAYLIST_FILE.test(path) ? 'cue sheet' : 'playlist',
    path,
    contents: {
      id: `playlist-file:${path}`,
      title: label,
      empty: 'This file lists no songs.',
      watches: ['database'],
      load: () => playlistSongs(server, path),
    },
  };
}

async function folderRows(server: Server, path: string, signal: AbortSignal): Promise<Item[]> {
  const { folders, songs, playlists } = await readFolder(server, path, signal);
  const sheets = new Set(playlists);
  // MPD lists a cue sheet as a folder too, and only the tracks in that have URIs of their own.
  const folderRow = (folder: string): GroupItem => {
    const contents = folderSource(server, folder);
    const row = { kind: 'group', key: `folder:${folder}`, path: folder } as const;
    return sheets.delete(folder)
      ? { ...playlistRow(server, folder), ...row, contents: { ...contents, view: 'tracks' } }
      : { ...row, type: 'folder', label: `${baseName(folder)}/`, contents };
  };
  return [...folders.map(folderRow), ...songs, ...[...sheets].map((name) => playlistRow(server, name))];
}

/** Playlist files are left out, as they would repeat the songs beside them. */
async function songsBelow(server: Server, path: string): Promise<SongItem[]> {
  if (!isMopidy(server.client))
    return inTreeOrder(await findAll(server, Filter.base(path)), ({ track }) => track.file);
  const songs = await songsIn(await folderRows(server, path, new AbortController().signal));
  return [...new Map(songs.map((song) => [song.track.file, song])).values()];
}

export function folderSource(server: Server, path: string): Source {
  return {
    id: `files:${path}`,
    title: path ? baseName(path) : 'Music folder',
    empty: path ? 'This folder holds no music.' : 'MPD knows no files yet. {update} scans the music folder.',
    watches: ['database'],
    view: 'files',
    load: (signal) => folderRows(server, path, signal),
    songs: () => songsBelow(server, path),
  };
}
