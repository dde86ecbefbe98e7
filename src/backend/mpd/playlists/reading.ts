import type { SongItem } from '../../../model/items.ts';
import { bareTrack, isStream, toTrack } from '../../../model/track.ts';
import type { Song } from '../../../mpd/index.ts';
import { commands } from '../../../mpd/index.ts';
import { isOverflow } from '../../errors.ts';
import type { Endpoint } from '../endpoint.ts';
import { PAGING } from '../endpoint.ts';

const MOST_TAGGED_AT_ONCE = 12_000;
const FILES_PER_PAGE = 20_000;

/** The songs of a stored playlist as MPD names them. */
export async function listFiles({ client, mpd }: Endpoint, name: string): Promise<string[]> {
  const aside = mpd.with({ background: true });
  const pages: string[][] = [];
  if (!client.atLeast('0.24')) pages.push(await aside.listPlaylist(name));
  else
    for await (const page of aside.pages((range) => commands.listPlaylist(name, range), {
      pageSize: FILES_PER_PAGE,
    }))
      pages.push(page);
  return pages.flat().filter((file) => !isUnreadHeader(file));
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
export async function playlistLines(server: Endpoint, name: string): Promise<SongItem[]> {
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
  server: Endpoint,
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
export async function playlistSongs(server: Endpoint, name: string): Promise<SongItem[]> {
  const mpd = server.mpd.with({ background: true });
  const files = server.client.atLeast('0.24') ? [] : await mpd.listPlaylist(name);
  const lines = await (files.length > MOST_TAGGED_AT_ONCE
    ? songsOfLongPlaylist(server, name, files)
    : playlistLines(server, name));
  return lines.filter(({ track }) => !isUnreadHeader(track.file));
}
