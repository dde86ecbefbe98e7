import { Filter } from '../../mpd/index.ts';
import type { Backend } from '../backend/backend.ts';
import type { SongItem } from '../model/items.ts';
import { byAlbum, inTrackOrder, shuffled } from '../model/orders.ts';

/** Throws if the path or URL stands for no song. */
export async function songsAt({ library }: Backend, uri: string): Promise<SongItem[]> {
  const songs = await library.songsAt(uri);
  if (songs.length === 0) throw new Error(`"${uri}" is not in the library`);
  return songs;
}

export async function randomAlbums({ mpd, library }: Backend, wanted: number): Promise<SongItem[]> {
  const albums: SongItem[][] = [];
  for (const name of shuffled((await mpd.list('Album')).filter(Boolean))) {
    if (albums.length >= wanted) break;
    albums.push(...shuffled(byAlbum(await library.findAll(Filter.eq('Album', name)))));
  }
  return albums.slice(0, wanted).flatMap(inTrackOrder);
}
