import { type Entry, positionsIn } from './entry.ts';

export type Placement =
  | { readonly type: 'add'; readonly entry: Entry; readonly to: number }
  | { readonly type: 'move'; readonly entry: Entry; readonly from: number; readonly to: number };

/** What two orders differ in, once their common start and end are set aside. */
export interface Difference {
  readonly offset: number;
  readonly removed: readonly Entry[];
  readonly added: readonly Entry[];
  /** The entries that stay, in their old order. */
  readonly kept: readonly Entry[];
  readonly wanted: readonly Entry[];
  /** The fewest entries that must move. */
  readonly moved: readonly Entry[];
}

/** 1 at the indexes of a longest increasing subsequence. */
export function longestRise(values: Int32Array): Uint8Array {
  const tails: number[] = [];
  const previous = new Int32Array(values.length);
  values.forEach((value, index) => {
    let low = 0;
    let high = tails.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((values[tails[middle] as number] as number) < value) low = middle + 1;
      else high = middle;
    }
    previous[index] = tails[low - 1] ?? -1;
    tails[low] = index;
  });
  const rise = new Uint8Array(values.length);
  for (let index = tails.at(-1) ?? -1; index >= 0; index = previous[index] as number) rise[index] = 1;
  return rise;
}

export function difference(from: readonly Entry[], to: readonly Entry[]): Difference {
  const shortest = Math.min(from.length, to.length);
  let offset = 0;
  while (offset < shortest && from[offset] === to[offset]) offset++;
  let tail = 0;
  while (offset + tail < shortest && from[from.length - 1 - tail] === to[to.length - 1 - tail]) tail++;
  const old = from.slice(offset, from.length - tail);
  const wanted = to.slice(offset, to.length - tail);
  const positionOf = positionsIn(wanted);
  const positions = new Int32Array(old.length).map((_, index) => positionOf(old[index] as Entry));
  const places = positions.includes(-1) ? positions.filter((position) => position >= 0) : positions;
  const kept = places === positions ? old : old.filter((_, index) => (positions[index] as number) >= 0);
  const taken = new Uint8Array(wanted.length);
  for (const place of places) taken[place] = 1;
  const rise = longestRise(places);
  return {
    offset,
    removed: old.filter((_, index) => (positions[index] as number) < 0),
    added: wanted.filter((_, index) => !taken[index]),
    kept,
    wanted,
    moved: kept.filter((_, index) => !rise[index]),
  };
}

/** Single adds and moves that finish the job once the removed entries are gone. */
export function placements({ offset, kept, wanted, added, moved }: Difference): Placement[] {
  const [fresh, moving] = [new Set(added), new Set(moved)];
  const rows = [...kept];
  const steps: Placement[] = [];
  wanted.forEach((entry, index) => {
    if (!fresh.has(entry) && !moving.has(entry)) return;
    const from = fresh.has(entry) ? -1 : rows.indexOf(entry);
    if (from >= 0) rows.splice(from, 1);
    const to = index === 0 ? 0 : rows.indexOf(wanted[index - 1] as Entry) + 1;
    rows.splice(to, 0, entry);
    steps.push(
      from < 0
        ? { type: 'add', entry, to: to + offset }
        : { type: 'move', entry, from: from + offset, to: to + offset },
    );
  });
  return steps;
}

/**
 * Swaps that put the kept entries in order, as the first and the second entry of each. MPD does one in constant
 * time, a move in linear time.
 */
export function swaps({ kept, wanted }: Difference): [firsts: Entry[], seconds: Entry[]] {
  const rows = [...kept];
  const positionOf = positionsIn(rows);
  const [firsts, seconds]: [Entry[], Entry[]] = [[], []];
  wanted.forEach((entry, index) => {
    const occupant = rows[index] as Entry;
    if (occupant === entry) return;
    const vacated = positionOf(entry);
    rows[vacated] = occupant;
    occupant.slot = vacated;
    firsts.push(entry);
    seconds.push(occupant);
  });
  return [firsts, seconds];
}
