import { pathToFileURL } from 'node:url';
import { type SongItem, songItem, toSongItem } from '../../model/items.ts';
import { shuffled } from '../../model/orders.ts';
import { toTrack } from '../../model/track.ts';
import { AckCode, Filter, type MpdCommands, type Song } from '../../mpd/index.ts';
import { sortedNaturally } from '../../text/natural.ts';
import type { Folder, LibraryAccess } from '../backend.ts';
import { isAck } from '../errors.ts';
import { findAll, hasScheme, pathInUri, trackOfUri } from './find.ts';
import { mopidySongSet } from './song-set.ts';

const RECENT_FOLDERS = ["Local media/Last Week's Updates", "Local media/Last Month's Updates"];

/** `listplaylistinfo` leaves missing songs out, so positions come from the plain list. */
async function playlistSongs(mpd: MpdCommands, name: string): Promise<SongItem[]> {
  const [uris, songs] = await Promise.all([mpd.listPlaylist(name), mpd.listPlaylistInfo(name)]);
  const tracks = new Map(songs.map((song) => [song.file, toTrack(song)]));
  return uris.map((uri, index) => ({
    kind: 'song',
    key: `${index}`,
    track: tracks.get(uri) ?? trackOfUri(uri),
    missing: !tracks.has(uri),
  }));
}

/** The scanned songs at or below a path in the music folder, without their tags. */
async function scannedSongs(mpd: MpdCommands, path = ''): Promise<SongItem[]> {
  const uris = (await mpd.list('file')).filter((uri) => !path || `${pathInUri(uri)}/`.startsWith(`${path}/`));
  return sortedNaturally(uris, pathInUri).map((uri) => songItem(trackOfUri(uri)));
}

async function songsBelow(mpd: MpdCommands, folder: string): Promise<Song[]> {
  const { directories, songs } = await mpd.lsInfo(folder);
  const below: Song[][] = [];
  for (const { path } of directories) below.push(await songsBelow(mpd, path));
  return [...below.flat(), ...songs];
}

/** Its folders are views, so one song can be in many. */
function withoutRepeats(songs: readonly SongItem[]): SongItem[] {
  return [...new Map(songs.map((song) => [song.track.file, song])).values()];
}

/** What a URI, a path in the music folder or one of Mopidy's own folders stands for. */
async function songsAt(mpd: MpdCommands, typed: string): Promise<SongItem[]> {
  if (/^\/./.test(typed)) return [songItem(trackOfUri(pathToFileURL(typed).href))];
  if (hasScheme(typed) && !/^[^:]*: /.test(typed)) return [songItem(trackOfUri(typed))];
  const path = typed.replace(/\/+$/, '');
  const scanned = await scannedSongs(mpd, path);
  if (scanned.length > 0 || !path) return scanned;
  const songs = await songsBelow(mpd, path).catch((error) =>
    isAck(error, AckCode.NotFound) ? [] : Promise.reject(error),
  );
  return withoutRepeats(songs.map(toSongItem));
}

export function mopidyLibrary(mpd: MpdCommands): LibraryAccess {
  return {
    addsPaths: false,
    everything: () => mopidySongSet(mpd.with({ background: true })),
    findAll: (filter, signal) => findAll(mpd, filter, signal),
    songsAt: (uri) => songsAt(mpd, uri),
    playlistSongs: (name) => playlistSongs(mpd.with({ background: true }), name),
    randomSongs: async (wanted) => shuffled(await scannedSongs(mpd)).slice(0, wanted),
    newestSongs: async () =>
      withoutRepeats((await Promise.all(RECENT_FOLDERS.map((folder) => songsAt(mpd, folder)))).flat()),
    async readFolder(path): Promise<Folder> {
      // Its folders are views such as an album, which come in their own order, and hold no playlist files.
      const { directories, songs } = await mpd.lsInfo(path);
      return {
        folders: directories.map((folder) => folder.path),
        songs: songs.map(toSongItem),
        playlists: [],
      };
    },
    songsBelow: async (path) => withoutRepeats((await songsBelow(mpd, path)).map(toSongItem)),
    namesBelow: (path) => songsAt(mpd, path),
    fullSong: async (file) => (await mpd.find(Filter.eq('file', file))).find((song) => song.file === file),
    paths: async () => (await scannedSongs(mpd)).map(({ track }) => [pathInUri(track.file), track]),
  };
}
