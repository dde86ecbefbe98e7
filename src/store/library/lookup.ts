import type { Backend } from '../backend/backend.ts';
import type { SongItem } from '../model/items.ts';

/** Throws if the path or URL stands for no song. */
export async function songsAt({ library }: Backend, uri: string): Promise<SongItem[]> {
  const songs = await library.songsAt(uri);
  if (songs.length === 0) throw new Error(`"${uri}" is not in the library`);
  return songs;
}
