import { Filter } from '../../mpd/index.ts';
import { type SongItem, toSongItem } from '../items.ts';
import { isMopidy } from '../mopidy.ts';
import { type Album, albumsOf } from './albums.ts';
import { findAll, type Server } from './lookup.ts';
import { songsAt } from './mopidy-lookup.ts';

const NEWEST_SONGS = 2000;
const MOPIDY_FOLDERS = ["Local media/Last Week's Updates", "Local media/Last Month's Updates"];

async function newestSongs({ client, mpd }: Server): Promise<SongItem[]> {
  if (isMopidy(client)) {
    const songs = (await Promise.all(MOPIDY_FOLDERS.map((folder) => songsAt(mpd, folder)))).flat();
    return [...new Map(songs.map((song) => [song.track.file, song])).values()];
  }
  const sort = client.atLeast('0.24') ? '-Added' : '-Last-Modified';
  return (await mpd.find(Filter.base(''), { sort, window: { start: 0, end: NEWEST_SONGS } })).map(toSongItem);
}

/** Newest first. Each holds only its new songs. */
export async function recentAlbums(server: Server): Promise<Album[]> {
  return albumsOf(await newestSongs(server));
}

/** The album with its older songs too. */
export async function wholeAlbum(server: Server, album: Album): Promise<readonly SongItem[]> {
  const name = album.first.common.Album?.[0];
  if (!name) return album.songs;
  const namesakes = albumsOf(await findAll(server, Filter.eq('Album', name)));
  const holds = ({ songs }: Album): boolean => songs.some(({ track }) => track.file === album.first.file);
  return (namesakes.find(holds) ?? album).songs;
}
