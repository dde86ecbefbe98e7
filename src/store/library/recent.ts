import { Filter } from '../../mpd/index.ts';
import type { Backend } from '../backend/backend.ts';
import { type Album, albumsOf } from '../model/albums.ts';
import type { SongItem } from '../model/items.ts';

/** Newest first. Each holds only its new songs. */
export async function recentAlbums({ library }: Backend): Promise<Album[]> {
  return albumsOf(await library.newestSongs());
}

/** The album with its older songs too. */
export async function wholeAlbum({ library }: Backend, album: Album): Promise<readonly SongItem[]> {
  const name = album.first.common.Album?.[0];
  if (!name) return album.songs;
  const namesakes = albumsOf(await library.findAll(Filter.eq('Album', name)));
  const holds = ({ songs }: Album): boolean => songs.some(({ track }) => track.file === album.first.file);
  return (namesakes.find(holds) ?? album).songs;
}
