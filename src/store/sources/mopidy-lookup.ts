import { pathToFileURL } from 'node:url';
import { AckCode, Filter, type MpdCommands, type Song } from '../../mpd/index.ts';
import { sortedNaturally } from '../../text/natural.ts';
import { type SongItem, songItem, toSongItem } from '../items.ts';
import { isAck } from '../messages.ts';
import { hasScheme, pathInUri, trackOfUri } from '../mopidy.ts';
import { toTrack } from '../track.ts';

/** Mopidy-Local's default for `max_search_results`. Its `list` has no limit. */
const MOST_FOUND = 100;

/** Mopidy puts matching albums and artists among the songs that it finds. */
function isSong({ file }: Song): boolean {
  return !/^[^:]+:(album|artist):/.test(file);
}

export async function findAll(mpd: MpdCommands, filter: Filter, signal?: AbortSignal): Promise<SongItem[]> {
  const songs = (await mpd.find(filter)).filter(isSong);
  if (songs.length >= MOST_FOUND) {
    const found = new Set(songs.map(({ file }) => file));
    const rest = (await mpd.list('file', filter)).filter((uri) => !found.has(uri));
    for (let start = 0; start < rest.length; start += MOST_FOUND) {
      signal?.throwIfAborted();
      const finds = rest.slice(start, start + MOST_FOUND).map((uri) => mpd.find(Filter.eq('file', uri)));
      songs.push(...(await Promise.all(finds)).flat().filter(isSong));
    }
  }
  return songs.map(toSongItem);
}

/** `listplaylistinfo` leaves missing songs out, so positions come from the plain list. */
export async function playlistSongs(mpd: MpdCommands, name: string): Promise<SongItem[]> {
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
export async function scannedSongs(mpd: MpdCommands, path = ''): Promise<SongItem[]> {
  const uris = (await mpd.list('file')).filter((uri) => !path || `${pathInUri(uri)}/`.startsWith(`${path}/`));
  return sortedNaturally(uris, pathInUri).map((uri) => songItem(trackOfUri(uri)));
}

async function songsBelow(mpd: MpdCommands, folder: string): Promise<Song[]> {
  const { directories, songs } = await mpd.lsInfo(folder);
  const below: Song[][] = [];
  for (const { path } of directories) below.push(await songsBelow(mpd, path));
  return [...below.flat(), ...songs];
}

/** What a URI, a path in the music folder or one of Mopidy's own folders stands for. */
export async function songsAt(mpd: MpdCommands, typed: string): Promise<SongItem[]> {
  if (/^\/./.test(typed)) return [songItem(trackOfUri(pathToFileURL(typed).href))];
  if (hasScheme(typed) && !/^[^:]*: /.test(typed)) return [songItem(trackOfUri(typed))];
  const path = typed.replace(/\/+$/, '');
  const scanned = await scannedSongs(mpd, path);
  if (scanned.length > 0 || !path) return scanned;
  const songs = await songsBelow(mpd, path).catch((error) =>
    isAck(error, AckCode.NotFound) ? [] : Promise.reject(error),
  );
  // Its folders are views, so one song can be in many.
  return [...new Map(songs.map((song) => [song.file, song])).values()].map(toSongItem);
}
