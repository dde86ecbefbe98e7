// Turns an edit into the changes that undo or redo makes to the list as it is now. A row is changed only if it still
// has the value that the edit expects: its place for a move, its turn for a sort, its priority or range for a `set`.

import { applyChanges, type Change, indirect, placed, type Run, renameEntries } from '../change.ts';
import { type Attributes, type Entry, positionsIn } from '../entry.ts';
import { playsSame } from '../library/cue.ts';
import { longestRise } from '../plan.ts';
import { inOrderOf, type ListEdit, NONE, oppositeOf, type Way } from './list-edit.ts';
import { type Circumstances, matchRows } from './match-rows.ts';

export interface ListNow extends Circumstances {
  readonly rows: readonly Entry[];

  attributesOf(entry: Entry): Attributes;
}

export interface ChangesNow {
  readonly changes: readonly Change[];
  /** The entries that the changes add. */
  readonly added: readonly Entry[];
  /** The rows that were to be added, and are in the list already. */
  readonly returned: readonly Entry[];
  /** How many rows are left as someone else has made them. */
  readonly left: number;
}

const PLAIN: Attributes = { priority: 0, range: undefined };

/** The runs without some of their entries. What remains keeps its place beside those, should they be in the list. */
function runsWith(
  runs: readonly Run[],
  keeps: (entry: Entry) => boolean,
  isListed: (entry: Entry) => boolean,
): Run[] {
  let skipped = 0;
  return runs.flatMap((run) => {
    if (run.entries.every(keeps)) return { ...run, index: run.index + skipped };
    const parts: (Run & { entries: Entry[] })[] = [];
    let [after, isOpen] = [run.after, false];
    for (const entry of run.entries) {
      if (keeps(entry)) {
        if (!isOpen) parts.push({ entries: [], after, before: run.before, index: run.index + skipped });
        parts.at(-1)?.entries.push(entry);
        isOpen = true;
      } else if (isListed(entry)) [after, isOpen, skipped] = [entry, false, skipped + 1];
    }
    return parts;
  });
}

/** The entries that are between the neighbours of their run, or in a run that still touches one of them. */
function standingAt(rows: readonly Entry[], runs: readonly Run[]): Set<Entry> {
  const moved = new Set(placed(runs));
  const positionOf = positionsIn(rows);
  const anchor = (entry: Entry | undefined): number =>
    entry && !moved.has(entry) ? positionOf(entry) : NONE;
  return new Set(
    runs.flatMap(({ entries, after, before }) => {
      const [low, high] = [anchor(after), anchor(before)];
      return entries.filter((entry, at) => {
        const position = positionOf(entry);
        const touches =
          (low !== NONE && position === low + 1 + at) ||
          (high !== NONE && position === high - entries.length + at);
        return position !== NONE && (touches || (position > low && (high === NONE || position < high)));
      });
    }),
  );
}

/** The most entries that are still in this order among themselves. After another sort, few are, and those by chance. */
function stillInOrder(rows: readonly Entry[], order: readonly Entry[]): { kept: Entry[]; strays: number } {
  const positionOf = positionsIn(rows);
  const present = order.filter((entry) => positionOf(entry) !== NONE);
  if (present.every((entry, at) => at === 0 || positionOf(present[at - 1] as Entry) < positionOf(entry)))
    return { kept: present, strays: 0 };
  const rise = longestRise(Int32Array.from(present, positionOf));
  const rising = present.filter((_, at) => rise[at]);
  const kept = 2 * rising.length > present.length ? rising : [];
  return { kept, strays: present.length - kept.length };
}

class Comparison {
  left = 0;
  readonly #now: ListNow;
  /** The other way's changes, last first. They say what each row is expected to have. */
  readonly #opposite: Change[];
  readonly #expectedAttributes: ReadonlyMap<Entry, Attributes>;

  constructor(now: ListNow, opposite: readonly Change[]) {
    this.#now = now;
    this.#opposite = opposite.toReversed();
    this.#expectedAttributes = new Map(
      opposite.flatMap((change) => (change.type === 'set' ? [...change.attributes] : [])),
    );
  }

  rearrangement(change: Change, rows: readonly Entry[]): Change {
    const at = this.#opposite.findIndex(({ type }) => type === change.type);
    const [expected] = at < 0 || this.#now.isCutOff ? [] : this.#opposite.splice(at, 1);
    if (change.type === 'order' && expected?.type === 'order') {
      const { kept, strays } = stillInOrder(rows, expected.entries);
      if (strays === 0 || stillInOrder(rows, change.entries).strays === 0) return change;
      this.left += strays;
      const movable = new Set(kept);
      return { type: 'order', entries: change.entries.filter((entry) => movable.has(entry)) };
    }
    if (change.type !== 'move' || expected?.type !== 'move') return change;
    const [atStart, atEnd] = [standingAt(rows, expected.runs), standingAt(rows, change.runs)];
    const positionOf = positionsIn(rows);
    const isMovable = (entry: Entry): boolean => atStart.has(entry) || atEnd.has(entry);
    this.left += placed(change.runs).filter(
      (entry) => positionOf(entry) !== NONE && !isMovable(entry),
    ).length;
    return { type: 'move', runs: runsWith(change.runs, isMovable, () => false) };
  }

  attributes(entry: Entry, wanted: Attributes): Attributes {
    const [actual, expected] = [this.#now.attributesOf(entry), this.#expectedAttributes.get(entry) ?? PLAIN];
    const priority = actual.priority === expected.priority ? wanted.priority : actual.priority;
    const range = playsSame(actual.range, expected.range) ? wanted.range : actual.range;
    const isPriorityLeft = priority !== wanted.priority && wanted.priority !== expected.priority;
    if (isPriorityLeft || !(playsSame(range, wanted.range) || playsSame(wanted.range, expected.range)))
      this.left++;
    return { priority, range };
  }
}

/** What undo or redo has to do with a row of the table. */
const ROLE = { none: 0, stays: 1, leaves: 2, arrives: 3, hasReturned: 4 } as const;

export function changesNow(edit: ListEdit, way: Way, now: ListNow): ChangesNow {
  const own = edit.changes[way];
  if (!own)
    throw new Error(`That step was cut off, so it can only be ${way === 'undo' ? 'redone' : 'undone'}`);
  const { positions, doubtful } = matchRows(edit, way, now.rows, now);
  const { entries, before, after } = edit.table;
  const [from, to] = inOrderOf(way, before, after);
  const [adopted, borrowed] = [new Map<Entry, Entry>(), new Map<Entry, Entry>()];
  const [added, returned]: [Entry[], Entry[]] = [[], []];
  const roles = Uint8Array.from(positions, (position, index) => {
    const [entry, row] = [entries[index] as Entry, position === NONE ? undefined : now.rows[position]];
    const arrives = from[index] === NONE && to[index] !== NONE && now.wants(index);
    if (arrives) (row ? returned : added).push(row ?? entry);
    if (!row) return arrives ? ROLE.arrives : ROLE.none;
    // Another client's copy that spares a redo its work does not become ours, or the next undo would remove it.
    if (row !== entry) (arrives && way === 'redo' && !now.isCutOff ? borrowed : adopted).set(entry, row);
    if (arrives) return ROLE.hasReturned;
    return to[index] === NONE && now.wants(index) ? ROLE.leaves : ROLE.stays;
  });
  edit.adopt(adopted);

  const opposite = edit.changes[oppositeOf(way)];
  const comparison = new Comparison(now, opposite ?? []);
  const rowOf = (entry: Entry): Entry => borrowed.get(entry) ?? entry;
  const changes: Change[] = [];
  for (const change of (edit.changes[way] ?? own).map(indirect)) {
    const indexOf = positionsIn(entries);
    const roleOf = (entry: Entry): number => roles[indexOf(entry)] ?? ROLE.none;
    const isPlaced = (entry: Entry): boolean =>
      roleOf(entry) >= ROLE.arrives || (!now.isRetry && roleOf(entry) === ROLE.stays);
    if (change.type === 'insert') {
      const runs = runsWith(change.runs, isPlaced, (entry) => roleOf(entry) === ROLE.stays);
      changes.push({ type: 'insert', runs });
    } else if (change.type === 'set') {
      const attributes = new Map<Entry, Attributes>();
      for (const [entry, wanted] of change.attributes) {
        const isNew = roleOf(entry) === ROLE.arrives || !opposite;
        if (isPlaced(entry))
          attributes.set(entry, isNew ? wanted : comparison.attributes(rowOf(entry), wanted));
      }
      changes.push({ type: 'set', attributes });
    } else if (change.type === 'resume') {
      if (isPlaced(change.entry)) changes.push(change);
    } else if (change.type === 'remove') {
      if (!now.isRetry)
        changes.push({
          type: 'remove',
          entries: change.entries.filter((entry) => roleOf(entry) === ROLE.leaves),
        });
    } else if (!now.isRetry) changes.push(comparison.rearrangement(change, applyChanges(now.rows, changes)));
  }
  return {
    changes: borrowed.size > 0 ? changes.map((change) => renameEntries(change, rowOf)) : changes,
    added,
    returned,
    left: doubtful + comparison.left,
  };
}
