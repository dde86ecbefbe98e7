import type { Filter, MpdCommands } from '../../../mpd/index.ts';
import { commands } from '../../../mpd/index.ts';
import type { SongItem } from '../../model/items.ts';
import { toSongItem } from '../../model/items.ts';

export const SONGS_PER_REPLY = 2000;
export const PAGING = { pageSize: SONGS_PER_REPLY };

/** Every match, in pages that fit MPD's output buffer. */
export async function findAll(mpd: MpdCommands, filter: Filter, signal?: AbortSignal): Promise<SongItem[]> {
  const songs: SongItem[] = [];
  signal?.throwIfAborted();
  for await (const page of mpd.pages((window) => commands.find(filter, { window }), PAGING)) {
    signal?.throwIfAborted();
    songs.push(...page.map(toSongItem));
  }
  return songs;
}
