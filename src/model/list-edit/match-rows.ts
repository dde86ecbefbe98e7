// Finds the rows that an edit names in the list as it is now. The same rules hold for an edit that was made a moment
// ago and for one that is read from disk. From the best evidence to the weakest:
//
// 1. The entry is still in the queue, or its id is, with the same song, in the same run of MPD.
// 2. Undo or redo has added the same song again, under a new id.
// 3. Ids cannot tell, as in a playlist or after a restart. Then the list must hold more copies of the song than it would
//    without this row, and one of the row's neighbours must be as it was.
//
// Only a row that is to be removed needs that much proof. Another client's copy of a song is never taken for ours.

import { appendTo } from '../../system/collections.ts';
import { type Entry, positionsIn } from '../entry.ts';
import { UNLOADED } from '../track.ts';
import {
  EDGE,
  inOrderOf,
  type ListEdit,
  NONE,
  type RowTable,
  songHash,
  UNREAD,
  type Way,
} from './list-edit.ts';

export interface Circumstances {
  /** The last attempt was cut off, so the list may be anywhere between its two states. */
  readonly isCutOff: boolean;
  /** An earlier attempt has done all but adding the rows that `wants` names. */
  readonly isRetry: boolean;
  /** Whether the row at this index of the table is to be added or removed at all. */
  wants(index: number): boolean;
  /** Absent for a playlist, which has no ids. */
  readonly ids?: {
    /** The edit's ids are of the run of MPD that is there now. */
    readonly isSameRun: boolean;
    /** Whether an undo or a redo has added this row. */
    isRestored(row: Entry): boolean;
  };
}

export interface RowMatches {
  /** The position of each row of the table, or `NONE`. */
  readonly positions: Int32Array;
  /** Rows that were to be removed, and whose songs are there, but not surely through this edit. */
  readonly doubtful: number;
}

/** So many copies of a song on each side of the expected place are compared, which keeps the search linear. */
const COPIES_COMPARED = 16;

function firstAtOrAfter(positions: readonly number[], wanted: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((positions[middle] as number) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Matcher {
  readonly positions: Int32Array;
  readonly #table: RowTable;
  readonly #rows: readonly Entry[];
  readonly #now: Circumstances;
  readonly #from: Int32Array;
  readonly #to: Int32Array;
  readonly #isTaken: Uint8Array;
  readonly #isProven: Uint8Array;
  readonly #newestId: number | undefined;
  /** Release 0.2 kept no record of the rows that it restored, so an id that is gone proves nothing. */
  readonly #isOneWay: boolean;
  #isSameRun: boolean;

  constructor({ table, stamp, changes }: ListEdit, way: Way, rows: readonly Entry[], now: Circumstances) {
    this.#table = table;
    this.#rows = rows;
    this.#now = now;
    [this.#from, this.#to] = inOrderOf(way, table.before, table.after);
    this.positions = new Int32Array(table.entries.length).fill(NONE);
    this.#isTaken = new Uint8Array(rows.length);
    this.#isProven = new Uint8Array(table.entries.length);
    this.#newestId = stamp?.newestId;
    this.#isOneWay = !changes.undo || !changes.redo;
    this.#isSameRun = now.ids?.isSameRun ?? false;
  }

  /** Gives the number of doubtful rows. */
  run(): number {
    const { entries, others, ids, previous } = this.#table;
    const { isCutOff, isRetry, wants } = this.#now;
    const [from, to] = [this.#from, this.#to];
    const positionOf = positionsIn(this.#rows);
    entries.forEach((entry, index) => {
      this.#take(index, positionOf(entry), this.#now.ids !== undefined);
    });
    const [staying, leaving, arriving]: [number[], number[], number[]] = [[], [], []];
    for (let index = 0; index < entries.length; index++) {
      const [isThere, isToBe] = [from[index] !== NONE, to[index] !== NONE];
      if (isToBe && (isThere || (isRetry && !wants(index)))) staying.push(index);
      else if (isThere !== isToBe && wants(index)) (isThere ? leaving : arriving).push(index);
    }
    if (this.#isSameRun) this.#byId(this.#open(staying.concat(leaving, arriving)));

    const isCounted = (index: number): boolean => others[index] !== NONE;
    const isRestored = (row: Entry): boolean => this.#now.ids?.isRestored(row) ?? false;
    const mayBeNew = (row: Entry): boolean =>
      !this.#isSameRun || (row.id ?? Number.POSITIVE_INFINITY) > (this.#newestId ?? NONE);
    this.#bySong(
      staying,
      isRetry ? to : from,
      (index, row) => isCounted(index) || mayBeNew(row) || isRestored(row),
    );
    if (this.#isSameRun) this.#bySong(leaving, from, (_, row) => isRestored(row), true);
    this.#bySong(leaving, from, (index, row, position) => {
      const isIdKnown = this.#isSameRun && ids[index] !== NONE && !isCutOff && !this.#isOneWay;
      // Songs that were added to an unread queue are told from older copies only by standing below those.
      const isTooHigh = !isCounted(index) && previous[index] !== UNREAD && position < (from[index] as number);
      return !isIdKnown && !isTooHigh && mayBeNew(row);
    });
    // Half of a replace has no neighbours that were there before.
    if (!isCutOff || arriving.length === 0) this.#checkNeighbours(leaving);
    this.#bySong(arriving, to, (index, row, position) => {
      if (row.range?.start !== entries[index]?.range?.start) return false;
      if (isCounted(index)) return true;
      return this.#isSameRun && this.#newestId !== undefined
        ? mayBeNew(row)
        : isCutOff && position === to[index];
    });
    return this.#doubtful(this.#open(leaving));
  }

  #hashAt(index: number): number {
    const entry = this.#table.entries[index] as Entry;
    return entry.track === UNLOADED ? (this.#table.hashes[index] as number) : songHash(entry);
  }

  #open(indexes: readonly number[]): number[] {
    return indexes.filter((index) => this.positions[index] === NONE);
  }

  #take(index: number, position: number, isProven: boolean): void {
    if (position === NONE || this.#isTaken[position]) return;
    this.positions[index] = position;
    this.#isTaken[position] = 1;
    this.#isProven[index] = Number(isProven);
  }

  #byId(indexes: readonly number[]): void {
    if (indexes.length === 0 || this.#rows.length === 0) return;
    const indexOfId = new Map<number | undefined, number>(
      indexes.map((index) => [this.#table.ids[index], index]),
    );
    const found: [index: number, position: number][] = [];
    for (const [position, row] of this.#rows.entries()) {
      const index = indexOfId.get(row.id);
      if (index === undefined) continue;
      const hashes = [this.#hashAt(index), songHash(row)];
      // MPD's age tells of a restart only to some seconds. An id that now names another song is proof.
      this.#isSameRun &&= hashes[0] === hashes[1] || hashes.includes(UNREAD);
      found.push([index, position]);
    }
    if (this.#isSameRun) for (const [index, position] of found) this.#take(index, position, true);
  }

  /** The positions, in order, of the rows not yet taken that hold the songs of these rows of the table. */
  #copiesOf(indexes: readonly number[]): Map<number, number[]> {
    const wanted = new Set(indexes.map((index) => this.#hashAt(index)));
    const copies = new Map<number, number[]>();
    wanted.delete(UNREAD);
    if (wanted.size > 0)
      this.#rows.forEach((row, position) => {
        if (!this.#isTaken[position] && wanted.has(songHash(row))) appendTo(copies, songHash(row), position);
      });
    return copies;
  }

  /** Gives each row the copy of its song that stands nearest to `places`, allowing for how far the rows above it moved. */
  #bySong(
    indexes: readonly number[],
    places: Int32Array,
    isEligible: (index: number, row: Entry, position: number) => boolean,
    isProven = false,
  ): void {
    const { others, previous } = this.#table;
    if (this.#rows.length === 0) return;
    const open = this.#open(indexes).sort((a, b) => (places[a] as number) - (places[b] as number));
    const copies = this.#copiesOf(open);
    let shift = 0;
    for (const [at, index] of open.entries()) {
      const own = copies.get(this.#hashAt(index)) ?? [];
      if (own.length <= Math.max(0, others[index] as number)) continue;
      const place = (places[index] as number) + shift;
      const startsRun = places[open[at - 1] ?? NONE] !== (places[index] as number) - 1;
      const middle = firstAtOrAfter(own, place);
      let [best, bestCost] = [NONE, Number.POSITIVE_INFINITY];
      for (
        let copy = Math.max(0, middle - COPIES_COMPARED);
        copy < Math.min(own.length, middle + COPIES_COMPARED);
        copy++
      ) {
        const position = own[copy] as number;
        const followsSame = startsRun && songHash(this.#rows[position - 1]) === previous[index];
        const cost = Math.abs(position - place) - (followsSame ? this.#rows.length : 0);
        if (cost < bestCost && isEligible(index, this.#rows[position] as Entry, position))
          [best, bestCost] = [copy, cost];
      }
      if (best === NONE) continue;
      const [position = NONE] = own.splice(best, 1);
      this.#take(index, position, isProven);
      shift = position - (places[index] as number);
    }
  }

  /** Lets go of each run of unproven rows that no longer stands where the edit left it. */
  #checkNeighbours(leaving: readonly number[]): void {
    const { previous, next, others } = this.#table;
    if (leaving.every((index) => this.#isProven[index])) return;
    const found = leaving
      .filter((index) => this.positions[index] !== NONE)
      .sort((a, b) => (this.#from[a] as number) - (this.#from[b] as number));
    // The edge of a list is there whatever it holds, so it counts only if nothing else is amiss.
    const isEdgeProof = found.length === leaving.length || this.#now.isCutOff;
    const runs: number[][] = [];
    for (const [at, index] of found.entries()) {
      const earlier = found[at - 1] ?? NONE;
      if (previous[earlier] === previous[index] && next[earlier] === next[index]) runs.at(-1)?.push(index);
      else runs.push([index]);
    }
    for (const run of runs) {
      const [first = NONE, last = NONE] = [run[0], run.at(-1)];
      const [start, end] = [this.positions[first] as number, this.positions[last] as number];
      const sides = [
        [previous[first], songHash(this.#rows[start - 1])],
        [next[last], songHash(this.#rows[end + 1])],
      ].filter(([expected, actual]) => expected === actual);
      const isPlaced =
        others[first] === NONE
          ? [UNREAD, songHash(this.#rows[start - 1])].includes(previous[first] as number)
          : sides.some(([hash]) => hash !== EDGE || isEdgeProof);
      for (const index of isPlaced ? [] : run.filter((each) => !this.#isProven[each])) {
        this.#isTaken[this.positions[index] as number] = 0;
        this.positions[index] = NONE;
      }
    }
  }

  #doubtful(unfound: readonly number[]): number {
    const copies = this.#copiesOf(unfound);
    return unfound.filter((index) => {
      const [own = [], others] = [copies.get(this.#hashAt(index)), this.#table.others[index] as number];
      if (others !== NONE) return own.length > others && own.pop() !== undefined;
      const copy = this.#rows[own.pop() ?? NONE];
      if (!copy || this.#now.isCutOff) return false;
      // Without a count, a copy is known to be an older one only by its id.
      return !this.#isSameRun || (copy.id ?? NONE) > (this.#table.ids[index] as number);
    }).length;
  }
}

export function matchRows(edit: ListEdit, way: Way, rows: readonly Entry[], now: Circumstances): RowMatches {
  const matcher = new Matcher(edit, way, rows, now);
  return { doubtful: matcher.run(), positions: matcher.positions };
}
