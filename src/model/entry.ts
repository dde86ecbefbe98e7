import type { SongId } from '../mpd/index.ts';
import { groupBy } from '../system/collections.ts';
import type { Item, PlaylistLine, PlayRange, SongItem } from './items.ts';
import { type Track, UNLOADED } from './track.ts';

export interface Attributes {
  readonly priority: number;
  readonly range: PlayRange | undefined;
}

/**
 * One row of the queue or of a stored playlist. The object is the row's identity: it exists
 * before MPD gives it an id, and stays the same when undo adds it again under a new one.
 */
export class Entry implements SongItem, Attributes {
  track: Track;
  id: SongId | undefined = undefined;
  priority = 0;
  range: PlayRange | undefined;
  /** The server may know more about it than we do. */
  stale = false;
  /** An undo or a redo of this process has added it. */
  isRestored = false;
  /** Scratch space for `positionsIn`. */
  slot = 0;
  /** `songHash` remembers its result here, for as long as `track` is `hashed`. */
  hash = 0;
  hashed: Track = UNLOADED;
  /** Set only in playlists, so the queue's entries stay small. */
  declare missing?: boolean | undefined;
  declare line?: PlaylistLine | undefined;
  /** Set if someone else added it: see `markArrival`. */
  declare arrival?: number | undefined;

  constructor(track: Track, range?: PlayRange) {
    this.track = track;
    this.range = range;
  }

  get kind(): 'song' {
    return 'song';
  }
}

/** Fills every position of the queue whose id has not arrived. */
export const UNKNOWN = new Entry(UNLOADED);

/**
 * Looks up where entries stand in `rows`, or -1. Several times quicker than a Map of 100,000 objects, but the
 * entries themselves hold the answers, so a lookup is good only until the next is made.
 */
export function positionsIn(rows: readonly Entry[]): (entry: Entry) => number {
  for (let index = 0; index < rows.length; index++) (rows[index] as Entry).slot = index;
  return (entry) => (rows[entry.slot] === entry ? entry.slot : -1);
}

export function entriesIn(items: readonly Item[]): Entry[] {
  return items.filter((item) => item instanceof Entry);
}

export function sameEntries(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every((entry, index) => entry === b[index]);
}

/** Hands out each entry once, to whoever asks for its key, in order. */
export function takerBy(
  entries: readonly Entry[],
  keyOf: (entry: Entry) => string,
): (key: string) => Entry | undefined {
  const byKey = groupBy(entries.toReversed(), keyOf);
  return (key) => byKey.get(key)?.pop();
}

export function takerByFile(entries: readonly Entry[]): (file: string) => Entry | undefined {
  return takerBy(entries, ({ track }) => track.file);
}
