import { AckCode, commands, Filter, type MpdClient, type MpdCommands, type Song } from '../../mpd/index.ts';
import { type SongItem, songItem, toSongItem } from '../items.ts';
import { isAck } from '../messages.ts';
import { isMopidy } from '../mopidy.ts';
import { byAlbum, inTrackOrder, shuffled } from '../queue/orders.ts';
import { bareTrack, isStream, toTrack } from '../track.ts';
import * as mopidy from './mopidy-lookup.ts';
import { isOverflow } from './overflow.ts';

/** The part of a session that reading the library needs. */
export interface Server {
  readonly client: Pick<MpdClient, 'atLeast' | 'supports' | 'state'>;
  readonly mpd: MpdCommands;
}

const SONGS_PER_PAGE = 2000;
const PAGING = { pageSize: SONGS_PER_PAGE };
const MOST_TAGGED_AT_ONCE = 12_000;

/** Every match, in pages that fit MPD's output buffer. */
export async function findAll(
  { client, mpd }: Server,
  filter: Filter,
  signal?: AbortSignal,
): Promise<SongItem[]> {
  if (isMopidy(client)) return mopidy.findAll(mpd, filter, signal);
  const songs: SongItem[] = [];
  signal?.throwIfAborted();
  for await (const page of mpd.pages((window) => commands.find(filter, { window }), PAGING)) {
    signal?.throwIfAborted();
    songs.push(...page.map(toSongItem));
  }
  return songs;
}

/** MPD lists a song that it cannot find by its name alone. */
function isMissing({ file, duration, lastModified, tags }: Song): boolean {
  return !isStream(file) && duration === undefined && !lastModified && Object.keys(tags).length === 0;
}

/** Before 0.24 MPD takes a first line that is only a byte-order mark, or a comment after one, for a song. */
export function isUnreadHeader(file: string): boolean {
  return /^\uFEFF\s*(#|$)/.test(file);
}

/** All that MPD lists of a playlist, with tags. Before 0.24 that is one reply, which may overflow its buffer. */
export async function playlistLines(server: Server, name: string): Promise<SongItem[]> {
  const mpd = server.mpd.with({ background: true });
  const pages = server.client.atLeast('0.24')
    ? mpd.pages((range) => commands.listPlaylistInfo(name, range), PAGING)
    : [await mpd.listPlaylistInfo(name)];
  const songs: SongItem[] = [];
  for await (const page of pages)
    for (const song of page)
      songs.push({
        kind: 'song',
        key: `${songs.length}`,
        track: toTrack(song),
        range: song.range,
        missing: isMissing(song),
      });
  return songs;
}

async function songsOfLongPlaylist(
  server: Server,
  name: string,
  files: readonly string[],
): Promise<SongItem[]> {
  // With names as the only tag, a reply still tells which songs are missing.
  return playlistLines({ ...server, mpd: server.mpd.with({ tags: ['Name'] }) }, name).catch((error) =>
    isOverflow(error, server.client)
      ? files.map((file, index): SongItem => ({ kind: 'song', key: `${index}`, track: bareTrack(file) }))
      : Promise.reject(error),
  );
}

/** The songs of a stored playlist, a playlist file, a cue sheet or a playlist URL. */
export async function playlistSongs(server: Server, name: string): Promise<SongItem[]> {
  const mpd = server.mpd.with({ background: true });
  if (isMopidy(server.client)) return mopidy.playlistSongs(mpd, name);
  const files = server.client.atLeast('0.24') ? [] : await mpd.listPlaylist(name);
  const lines = await (files.length > MOST_TAGGED_AT_ONCE
    ? songsOfLongPlaylist(server, name, files)
    : playlistLines(server, name));
  return lines.filter(({ track }) => !isUnreadHeader(track.file));
}

/** What a path or URL stands for: a song, all below a folder, the songs of a playlist file, or a stream. */
export async function songsAt(server: Server, uri: string): Promise<SongItem[]> {
  const songs = await (isMopidy(server.client) ? mopidy.songsAt(server.mpd, uri) : songsOnMpd(server, uri));
  if (songs.length === 0) throw new Error(`"${uri}" is not in the library`);
  return songs;
}

async function songsOnMpd(server: Server, uri: string): Promise<SongItem[]> {
  if (/\.(m3u|pls|xspf|asx|cue)$/i.test(uri) || (/\.m3u8$/i.test(uri) && !isStream(uri)))
    return playlistSongs(server, uri);
  if (isStream(uri) || /^(\/.|file:)/.test(uri) || !server.client.atLeast('0.21'))
    return [songItem(bareTrack(uri))];
  const path = uri.replace(/\/+$/, '');
  return findAll(server, Filter.base(path)).catch((error) =>
    isAck(error, AckCode.NotFound) ? [] : Promise.reject(error),
  );
}

export async function randomSongs({ client, mpd }: Server, wanted: number): Promise<SongItem[]> {
  if (isMopidy(client)) return shuffled(await mopidy.scannedSongs(mpd)).slice(0, wanted);
  const everything = Filter.base('');
  const { songs: total } = await mpd.count(everything);
  const picks = shuffled([...Array(total).keys()]).slice(0, wanted);
  const songs: SongItem[] = [];
  // Each request makes MPD walk its library, so picks that lie close together share one.
  for (let start = 0; start < total; start += SONGS_PER_PAGE) {
    const near = picks.filter((pick) => pick >= start && pick < start + SONGS_PER_PAGE);
    if (near.length === 0) continue;
    const first = Math.min(...near);
    const page = await mpd.find(everything, { window: { start: first, end: Math.max(...near) + 1 } });
    songs.push(...near.flatMap((pick) => page.slice(pick - first, pick - first + 1)).map(toSongItem));
  }
  return shuffled(songs);
}

export async function randomAlbums(server: Server, wanted: number): Promise<SongItem[]> {
  const albums: SongItem[][] = [];
  for (const name of shuffled((await server.mpd.list('Album')).filter(Boolean))) {
    if (albums.length >= wanted) break;
    albums.push(...shuffled(byAlbum(await findAll(server, Filter.eq('Album', name)))));
  }
  return albums.slice(0, wanted).flatMap(inTrackOrder);
}
