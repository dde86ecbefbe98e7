// An edit of the queue or of a playlist as plain data: the changes that make it, the changes that take it back, and
// what is needed to find its rows again later, in another process and after other clients have been at the list.
//
// Cutting the second B from `A B C B` gives this table. A and C matter only as the place to put it back.
//
//     entry  id  before  after  others  previous  next
//     B      14  3       -      1       C         the end
//     C      13  2       2      0
//
// `others` says that one more B is in the list either way. So two Bs mean that it is back, whoever put it there.

import { eachStep, type Steps, withoutBreaks } from '../../system/stepwise.ts';
import { fingerprintOf } from '../catalogue/columns.ts';
import {
  applyChanges,
  applyWithInverse,
  type Change,
  entriesOf,
  type Resume,
  renameEntries,
} from '../change.ts';
import { type Attributes, type Entry, positionsIn, sameEntries, UNKNOWN } from '../entry.ts';
import type { SongIdentity } from '../song-identity.ts';
import { withoutPassword } from '../stations.ts';
import { UNLOADED } from '../track.ts';

export type Way = 'undo' | 'redo';

export function oppositeOf(way: Way): Way {
  return way === 'undo' ? 'redo' : 'undo';
}

/** The value that is expected and the one that is wanted. */
export function inOrderOf<T>(way: Way, before: T, after: T): [from: T, to: T] {
  return way === 'undo' ? [after, before] : [before, after];
}

/** In place of a position, an id or a count. */
export const NONE = -1;
/** In place of a song's hash: its name had not been read. */
export const UNREAD = 0;
/** In place of a song's hash: the start or the end of the list. */
export const EDGE = 1;

/** A number for the song's path. MPD hides the password of a stream, so that does not count. */
export function songHash(entry: Entry | undefined): number {
  if (!entry) return EDGE;
  if (entry.hashed !== entry.track) {
    entry.hashed = entry.track;
    entry.hash = entry.track === UNLOADED ? UNREAD : fingerprintOf(withoutPassword(entry.track.file))[0] | 0;
  }
  return entry.hash;
}

export const ROW_COLUMNS = [
  /** The path of its song, as `songHash` gives it. */
  'hashes',
  /** Its latest id in the queue. */
  'ids',
  /** Its position before the edit, and after it. */
  'before',
  'after',
  /** How many rows that the edit does not name hold the same song. */
  'others',
  /** For a row that the edit adds or removes: the songs around its run of such rows. */
  'previous',
  'next',
] as const;

/** The rows that an edit names, in columns, as there may be 100,000. */
export interface RowTable extends Readonly<Record<(typeof ROW_COLUMNS)[number], Int32Array>> {
  /** Entries read from disk are stand-ins, until `matchRows` finds the rows that they stand for. */
  readonly entries: Entry[];
  /** Kept for rows that were read from disk, whose entries lack their tags. */
  readonly songs: (SongIdentity | undefined)[];
}

/** The run of MPD in which the ids were read. */
export interface IdStamp {
  readonly startedAt: number;
  readonly queueVersion: number;
  /** Rows with a higher id have been added since. Undefined if some ids were unread. */
  readonly newestId: number | undefined;
}

export function blankTable(entries: Entry[]): RowTable {
  const column = (value: number): Int32Array => new Int32Array(entries.length).fill(value);
  const [hashes, previous, next] = [column(UNREAD), column(UNREAD), column(UNREAD)];
  const [ids, before, after, others] = [column(NONE), column(NONE), column(NONE), column(NONE)];
  return { entries, songs: [], hashes, previous, next, ids, before, after, others };
}

interface Lists {
  readonly before: readonly Entry[];
  readonly after: readonly Entry[];
}

function noteNeighbours(table: RowTable, rows: readonly Entry[], own: Int32Array, other: Int32Array): void {
  const indexAt = new Int32Array(rows.length).fill(NONE);
  own.forEach((position, index) => {
    if (position !== NONE && other[index] === NONE) indexAt[position] = index;
  });
  for (let start = 0; start < rows.length; start++) {
    if (indexAt[start] === NONE) continue;
    let end = start;
    while (end < rows.length && indexAt[end] !== NONE) end++;
    for (const index of indexAt.subarray(start, end)) {
      table.previous[index] = songHash(rows[start - 1]);
      table.next[index] = songHash(rows[end]);
    }
    start = end;
  }
}

/** Each entry that the changes name, once. `slot` spares a Set of 100,000 objects, as in `positionsIn`. */
function entriesNamedBy(changes: readonly Change[]): Entry[] {
  const entries: Entry[] = [];
  for (const change of changes)
    for (const entry of entriesOf(change, true))
      if (entry !== UNKNOWN && entries[entry.slot] !== entry) entry.slot = entries.push(entry) - 1;
  return entries;
}

function* tabulate(changes: readonly Change[], { before, after }: Lists): Steps<RowTable> {
  const table = blankTable(entriesNamedBy(changes));
  yield;
  // A lookup is good only until the next break.
  let indexOf = positionsIn(table.entries);
  const unnamed = before.filter((entry, position) => {
    const index = indexOf(entry);
    if (index !== NONE) table.before[index] = position;
    return index === NONE;
  });
  yield;
  indexOf = positionsIn(table.entries);
  after.forEach((entry, position) => {
    if (indexOf(entry) !== NONE) table.after[indexOf(entry)] = position;
  });
  yield* eachStep(table.entries.length, (index) => {
    table.hashes[index] = songHash(table.entries[index]);
  });
  // Only the songs of the shorter of the two lists are counted.
  const wanted = table.entries.length < unnamed.length ? new Set(table.hashes).add(UNREAD) : undefined;
  const copies = new Map<number, number>();
  yield* eachStep(unnamed.length, (at) => {
    const hash = songHash(unnamed[at]);
    if (wanted?.has(hash) ?? true) copies.set(hash, (copies.get(hash) ?? 0) + 1);
  });
  if (!copies.has(UNREAD)) table.others.set(table.hashes.map((hash) => copies.get(hash) ?? 0));
  yield;
  noteNeighbours(table, before, table.before, table.after);
  noteNeighbours(table, after, table.after, table.before);
  return table;
}

export class ListEdit {
  /** A step of release 0.2 has only one way, until `replan` gives it the other. */
  changes: Partial<Record<Way, readonly Change[]>>;
  stamp: IdStamp | undefined;
  /** The table is made from the lists when it is first needed, which is after the edit is on screen. */
  #rows: Lists | RowTable;
  #isContinued = false;

  constructor(changes: ListEdit['changes'], rows: Lists | RowTable, stamp?: IdStamp) {
    this.changes = changes;
    this.#rows = rows;
    this.stamp = stamp;
  }

  static plan(
    before: readonly Entry[],
    changes: readonly Change[],
    attributesOf: (entry: Entry) => Attributes = (entry) => entry,
  ): ListEdit {
    const { rows: after, inverse } = applyWithInverse(before, changes, attributesOf);
    return new ListEdit({ redo: changes, undo: inverse }, { before, after });
  }

  get table(): RowTable {
    return withoutBreaks(this.tabulating());
  }

  *tabulating(): Steps<RowTable> {
    const rows = this.#rows;
    if ('entries' in rows) return rows;
    const table = yield* tabulate(Object.values(this.changes).flat(), rows);
    // Someone may have needed it sooner.
    if (this.#rows === rows) this.#rows = table;
    return yield* this.tabulating();
  }

  /** What the edit makes of `rows`. Right after planning, that is known already. */
  appliedTo(rows: readonly Entry[], changes: readonly Change[]): readonly Entry[] {
    const lists = this.#rows;
    const isAsPlanned = !('entries' in lists) && lists.before === rows && changes === this.changes.redo;
    return isAsPlanned ? lists.after : applyChanges(rows, changes);
  }

  /** Makes this edit, just planned, start where an earlier move of the same rows did, so that one undo takes back both. */
  continueFrom({ changes: { undo = [] } }: ListEdit): void {
    const lists = this.#rows;
    if ('entries' in lists) throw new Error('Only an edit that has just been planned can continue another');
    this.#rows = { before: applyChanges(lists.before, undo), after: lists.after };
    this.changes = { ...this.changes, undo };
    this.#isContinued = true;
  }

  /** For an edit that has not been logged yet: another client may have changed the list since it was planned. */
  rebase(rows: readonly Entry[]): void {
    const lists = this.#rows;
    if ('entries' in lists || this.#isContinued || sameEntries(lists.before, rows)) return;
    this.replan('redo', rows, this.changes.redo ?? []);
  }

  /** Takes the changes that are about to be made for `way` as the whole truth about this edit. */
  replan(way: Way, rows: readonly Entry[], changes: readonly Change[]): void {
    const { rows: result, inverse } = applyWithInverse(rows, changes, (entry) => entry);
    this.changes = { [way]: changes, [oppositeOf(way)]: inverse };
    this.#rows = way === 'undo' ? { before: result, after: rows } : { before: rows, after: result };
  }

  /** From now on the edit names these rows of the list in place of the entries that it had. */
  adopt(rows: ReadonlyMap<Entry, Entry>): void {
    if (rows.size === 0) return;
    const { entries } = this.table;
    const rename = (entry: Entry): Entry => rows.get(entry) ?? entry;
    entries.forEach((entry, index) => {
      entries[index] = rename(entry);
    });
    for (const way of ['undo', 'redo'] as const) {
      const changes = this.changes[way]?.map((change) => renameEntries(change, rename));
      if (changes) this.changes[way] = changes;
    }
  }

  /** Has `way` bring playback back to this point. */
  resumeOn(way: Way, point: Resume): void {
    const others = (this.changes[way] ?? []).filter(({ type }) => type !== 'resume');
    this.changes[way] = [...others, { type: 'resume', ...point }];
  }

  /** Notes the ids that the rows have now. A row that has left keeps its last id, if that is of the same run. */
  noteIds(stamp: IdStamp | undefined, isSameRun: boolean): boolean {
    const { entries, ids } = this.table;
    let hasChanged = !isSameRun && stamp !== undefined;
    entries.forEach(({ id }, index) => {
      const latest = id ?? (isSameRun ? (ids[index] as number) : NONE);
      hasChanged ||= latest !== ids[index];
      ids[index] = latest;
    });
    if (hasChanged) this.stamp = stamp;
    return hasChanged;
  }
}
