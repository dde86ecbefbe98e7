import type { TagName } from '../../mpd/index.ts';
import { naturalKey } from '../../text/natural.ts';
import { albumsOf } from './albums.ts';
import type { SongItem } from './items.ts';
import { tagValues, titleOf } from './track.ts';

export function shuffled<T>(items: readonly T[]): T[] {
  const result = [...items];
  for (let index = result.length - 1; index > 0; index--) {
    const other = Math.floor(Math.random() * (index + 1));
    [result[index], result[other]] = [result[other] as T, result[index] as T];
  }
  return result;
}

/** The groups that hold the leaders, in the order of those, and then the others shuffled. */
export function shuffledAfter<T>(groups: readonly (readonly T[])[], leaders: readonly T[]): (readonly T[])[] {
  const groupOf = new Map<T, readonly T[] | undefined>(leaders.map((leader) => [leader, undefined]));
  for (const group of groups) for (const item of group) if (groupOf.has(item)) groupOf.set(item, group);
  const first = new Set([...groupOf.values()].filter((group) => group !== undefined));
  return [...first, ...shuffled(groups.filter((group) => !first.has(group)))];
}

export type SortField = TagName | 'file' | 'duration';

export interface SortKey {
  readonly field: SortField;
  readonly descending?: boolean;
}

/** Each song's place among the distinct values of a field; -1 where it has none. */
function ranks(songs: readonly SongItem[], field: SortField): Float64Array {
  if (field === 'duration') return Float64Array.from(songs, ({ track }) => track.duration ?? -1);
  const texts = songs.map(({ track }) =>
    field === 'file' ? track.file : field === 'Title' ? titleOf(track) : tagValues(track, field)[0],
  );
  const keys = new Map<string, string>();
  for (const text of texts) if (text !== undefined && !keys.has(text)) keys.set(text, naturalKey(text));
  const places = new Map([...new Set(keys.values())].sort().map((key, place) => [key, place]));
  return Float64Array.from(texts, (text) =>
    text === undefined ? -1 : (places.get(keys.get(text) as string) as number),
  );
}

/** Stable. Songs that lack a tag come last, whichever the direction. */
export function sorted<T extends SongItem>(songs: readonly T[], keys: readonly SortKey[]): T[] {
  const columns = keys.map(({ field, descending }) =>
    ranks(songs, field).map((rank) => (rank < 0 ? Number.MAX_VALUE : descending ? -rank : rank)),
  );
  const compare = (a: number, b: number): number => {
    for (const column of columns)
      if (column[a] !== column[b]) return (column[a] as number) - (column[b] as number);
    return 0;
  };
  return [...songs.keys()].sort(compare).map((index) => songs[index] as T);
}

export function inTrackOrder<T extends SongItem>(songs: readonly T[]): T[] {
  return sorted(songs, [{ field: 'Disc' }, { field: 'Track' }, { field: 'file' }]);
}

/** The songs of each album, in the order in which they and the albums first appear. */
export function byAlbum<T extends SongItem>(songs: readonly T[]): T[][] {
  const places = new Map<SongItem, number>(songs.map((song, place) => [song, place]));
  return albumsOf(songs).map((album) =>
    (album.songs as T[]).toSorted((a, b) => (places.get(a) ?? 0) - (places.get(b) ?? 0)),
  );
}

/** The second and later copies of each song. `keep` stays even if it is not the first. */
export function duplicates<T extends SongItem>(songs: readonly T[], keep?: T): T[] {
  const identity = ({ track, range }: T): string =>
    range ? `${track.file}\n${range.start}-${range.end}` : track.file;
  const seen = new Set(keep && songs.includes(keep) ? [identity(keep)] : []);
  return songs.filter((song) => song !== keep && seen.size === seen.add(identity(song)).size);
}
