import type { SongItem } from '../../model/items.ts';
import { toSongItem } from '../../model/items.ts';
import { bareTrack, baseName, isStream, type Track } from '../../model/track.ts';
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

/** Mopidy names every song by such a URI, and hangs up on a client that gives it a plain path. */
export function hasScheme(uri: string): boolean {
  return /^[a-z][a-z0-9+.-]*:/i.test(uri);
}

/** The readable path inside a `local:track:` or `file://` URI. */
export function pathInUri(uri: string): string {
  const path = uri.replace(/^(local:track:|file:\/\/)/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** A song of which only the URI is known. */
export function trackOfUri(uri: string): Track {
  return { ...bareTrack(uri), title: isStream(uri) ? undefined : baseName(pathInUri(uri)) };
}
