import type { SongItem } from '../../model/items.ts';
import { toSongItem } from '../../model/items.ts';
import type { FilterTag, MpdClient, MpdCommands } from '../../mpd/index.ts';
import { commands, Filter } from '../../mpd/index.ts';

/** An MPD, with the version that decides which form of a command it takes. */
export interface Endpoint {
  readonly client: Pick<MpdClient, 'atLeast' | 'supports' | 'state' | 'version'>;
  readonly mpd: MpdCommands;
}

const TAGS_SINCE: Readonly<Record<string, readonly FilterTag[]>> = {
  '0.22': ['Conductor', 'Grouping', 'Work'],
  '0.23': ['ComposerSort', 'Ensemble', 'Location', 'Movement', 'MovementNumber'],
  '0.24': ['Mood', 'MUSICBRAINZ_RELEASEGROUPID', 'ShowMovement', 'TitleSort'],
};

/** MPD refuses any request that names a tag newer than itself. None of its songs has such a tag. */
export function knowsTag({ client }: Endpoint, tag: FilterTag): boolean {
  return Object.entries(TAGS_SINCE).every(
    ([version, tags]) => !tags.includes(tag) || client.atLeast(version),
  );
}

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

/** MPD finds nothing below a folder inside a mount, unless its walk starts at the mount point. */
export function belowFromTop(path: string): Filter {
  const top = path.split('/', 1).join();
  return top === path ? Filter.base(path) : Filter.and(Filter.base(top), Filter.base(path));
}

/** The song at this path, or those below it. The longer walk is made only if the direct one finds nothing. */
export async function findBelow(mpd: MpdCommands, path: string, signal?: AbortSignal): Promise<SongItem[]> {
  const songs = await findAll(mpd, Filter.base(path), signal);
  return songs.length === 0 && path.includes('/') ? findAll(mpd, belowFromTop(path), signal) : songs;
}
