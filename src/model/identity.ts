import { type Change, placed, renameEntries } from './change.ts';
import { type Entry, takerBy } from './entry.ts';

let clock = 0;

/** Marks an entry as one that someone else has added just now. */
export function markArrival(entry: Entry): void {
  entry.arrival = ++clock;
}

/** Entries that arrive from now on have a higher `arrival`. */
export function latestArrival(): number {
  return clock;
}

export function insertedBy(changes: readonly Change[]): Entry[] {
  return placed(changes.flatMap((change) => (change.type === 'insert' ? change.runs : [])));
}

/** The tracks of one cue sheet share their file. */
function songKey({ track, range }: Entry): string {
  return range ? `${track.file}\n${range.start}` : track.file;
}

/** Pairs entries with rows of the same song that others have added since the time given. */
export function twinsAmong(
  entries: readonly Entry[],
  rows: readonly Entry[],
  since: number,
): (readonly [entry: Entry, twin: Entry])[] {
  if (since === clock || entries.length === 0) return [];
  const ours = new Set(entries);
  const take = takerBy(
    rows.filter((row) => (row.arrival ?? 0) > since && !ours.has(row)),
    songKey,
  );
  return entries.flatMap((entry) => {
    const twin = take(songKey(entry));
    return twin ? [[entry, twin] as const] : [];
  });
}

/** Which entry now stands for an earlier one, after a reconnect. */
export class Successors {
  #links: WeakMap<Entry, Entry> | undefined;

  readonly of = (entry: Entry): Entry => {
    const successor = this.#links?.get(entry);
    return successor ? this.of(successor) : entry;
  };

  link(entry: Entry, successor: Entry): void {
    this.#links ??= new WeakMap();
    this.#links.set(entry, successor);
  }

  follow(changes: readonly Change[]): readonly Change[] {
    return this.#links ? changes.map((change) => renameEntries(change, this.of)) : changes;
  }
}
