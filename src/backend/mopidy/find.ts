import type { SongItem } from '../../model/items.ts';
import { toSongItem } from '../../model/items.ts';
import type { MpdCommands, Song } from '../../mpd/index.ts';
import { Filter } from '../../mpd/index.ts';

/** Mopidy-Local's default for `max_search_results`. Its `list` has no limit. */
export const MOST_FOUND = 100;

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
