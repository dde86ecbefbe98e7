import type { TagName } from '../mpd/index.ts';
import { eachStep, type Steps, withoutBreaks } from '../system/stepwise.ts';
import { naturalKey } from '../text/natural.ts';
import type { SongItem } from './items.ts';
import { type Track, tagValues, titleOf } from './track.ts';

export function randomBelow(limit: number): number {
  return Math.floor(Math.random() * limit);
}

export function shuffled<T>(items: readonly T[]): T[] {
  const result = [...items];
  for (let index = result.length - 1; index > 0; index--) {
    const other = randomBelow(index + 1);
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

export type SortField = TagName | 'file' | 'duration' | ((track: Track) => number | undefined);

export interface SortKey {
  readonly field: SortField;
  readonly descending?: boolean;
}

type Key = string | number | undefined;

/** Neighbours mostly share a text, whose key is then made once. */
function keyReader(field: SortField): (track: Track) => Key {
  if (typeof field === 'function') return field;
  if (field === 'duration') return ({ duration }) => duration;
  let [latest, key]: (string | undefined)[] = [];
  return (track) => {
    const text =
      field === 'file' ? track.file : field === 'Title' ? titleOf(track) : tagValues(track, field)[0];
    if (text !== latest) key = text && naturalKey(text);
    latest = text;
    return key;
  };
}

function* keysOf(songs: readonly SongItem[], field: SortField): Steps<Key[]> {
  const [keys, read] = [new Array<Key>(songs.length), keyReader(field)];
  yield* eachStep(songs.length, (index) => {
    keys[index] = read((songs[index] as SongItem).track);
  });
  return keys;
}

/** A merge sort of the numbers below `length`. The built-in sort cannot be interrupted. */
function* mergeSorted(length: number, compare: (a: number, b: number) => number): Steps<Uint32Array> {
  let [from, to] = [new Uint32Array(length).map((_, index) => index), new Uint32Array(length)];
  for (let width = 1; width < length; width *= 2) {
    let [left, middle, right, end] = [0, 0, 0, 0];
    yield* eachStep(length, (place) => {
      if (place === end) {
        left = place;
        right = middle = Math.min(place + width, length);
        end = Math.min(middle + width, length);
      }
      const takesLeft =
        right === end || (left < middle && compare(from[left] as number, from[right] as number) <= 0);
      to[place] = from[takesLeft ? left++ : right++] as number;
    });
    [from, to] = [to, from];
  }
  return from;
}

/** Compares songs by their places. Those that lack a tag come last, whichever the direction. */
function* comparing(
  songs: readonly SongItem[],
  keys: readonly SortKey[],
): Steps<(a: number, b: number) => number> {
  const columns: { keys: Key[]; sign: number }[] = [];
  for (const { field, descending } of keys)
    columns.push({ keys: yield* keysOf(songs, field), sign: descending ? -1 : 1 });
  return (a, b) => {
    for (const { keys, sign } of columns) {
      const first = keys[a];
      const second = keys[b];
      if (first === second) continue;
      return first === undefined ? 1 : second === undefined ? -1 : first < second ? -sign : sign;
    }
    return a - b;
  };
}

/** Stable. */
export function* sorting<T extends SongItem>(songs: readonly T[], keys: readonly SortKey[]): Steps<T[]> {
  const order = yield* mergeSorted(songs.length, yield* comparing(songs, keys));
  return songs.map((_, place) => songs[order[place] as number] as T);
}

const SAMPLE_SIZE = 2000;

/** Drops the songs that `most` of a sample beat on the first key, which spares keeping a text for each. */
function* contenders<T extends SongItem>(
  songs: readonly T[],
  first: SortKey | undefined,
  most: number,
): Steps<readonly T[]> {
  const stride = Math.floor(songs.length / Math.max(SAMPLE_SIZE, 2 * most));
  if (typeof first?.field !== 'string' || stride < 2) return songs;
  const sample = yield* sorting(
    songs.filter((_, index) => index % stride === 0),
    [first],
  );
  const read = keyReader(first.field);
  const bar = read((sample[most - 1] as T).track);
  if (bar === undefined) return songs;
  const kept: T[] = [];
  yield* eachStep(songs.length, (index) => {
    const key = read((songs[index] as T).track);
    if (key !== undefined && (first.descending ? key >= bar : key <= bar)) kept.push(songs[index] as T);
  });
  return kept;
}

/** The songs that sorting would put first, in the order that they have. A quickselect, which sorts nothing. */
export function* leading<T extends SongItem>(
  all: readonly T[],
  keys: readonly SortKey[],
  most: number,
): Steps<T[]> {
  const songs = yield* contenders(all, keys[0], most);
  const compare = yield* comparing(songs, keys);
  const places = new Uint32Array(songs.length).map((_, index) => index);
  const swap = (a: number, b: number): void => {
    const place = places[a] as number;
    places[a] = places[b] as number;
    places[b] = place;
  };
  for (let [start, end] = [0, places.length]; start < most && most < end; ) {
    swap(start + randomBelow(end - start), end - 1);
    const pivot = places[end - 1] as number;
    let split = start;
    for (let at = start; at < end - 1; at++) if (compare(places[at] as number, pivot) < 0) swap(at, split++);
    swap(split, end - 1);
    if (split < most) start = split + 1;
    else end = split;
    yield;
  }
  return Array.from(places.subarray(0, most).sort(), (place) => songs[place] as T);
}

export function sorted<T extends SongItem>(songs: readonly T[], keys: readonly SortKey[]): T[] {
  return withoutBreaks(sorting(songs, keys));
}

/** The second and later copies of each song. `keep` stays even if it is not the first. */
export function duplicates<T extends SongItem>(songs: readonly T[], keep?: T): T[] {
  const identity = ({ track, range }: T): string =>
    range ? `${track.file}\n${range.start}-${range.end}` : track.file;
  const seen = new Set(keep && songs.includes(keep) ? [identity(keep)] : []);
  return songs.filter((song) => song !== keep && seen.size === seen.add(identity(song)).size);
}
