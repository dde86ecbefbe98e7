import type { Status } from '../mpd/index.ts';
import { flatten } from '../system/collections.ts';
import { type Attributes, type Entry, positionsIn, UNKNOWN } from './entry.ts';

/** Neighbouring entries and their place: after one row, else before another, else at an index. */
export interface Run {
  readonly entries: readonly Entry[];
  readonly after: Entry | undefined;
  readonly before: Entry | undefined;
  readonly index: number;
}

export interface Resume {
  readonly entry: Entry;
  readonly elapsed: number;
  readonly state: Status['state'];
}

interface Origin {
  /** Asked for just now. If MPD takes none of it, it is refused, whereas undo has to get past it. */
  readonly direct?: true;
}

/**
 * An edit names entries and says what should hold of them afterwards. It can therefore be applied
 * to a queue that another client has changed, or applied twice, and still mean the same.
 */
export type Change =
  | { readonly type: 'remove'; readonly entries: readonly Entry[] }
  | ({ readonly type: 'insert' | 'move'; readonly runs: readonly Run[] } & Origin)
  /** These entries trade places so that they stand in this order; all others stay. */
  | { readonly type: 'order'; readonly entries: readonly Entry[] }
  | ({ readonly type: 'set'; readonly attributes: ReadonlyMap<Entry, Attributes> } & Origin)
  | ({ readonly type: 'resume' } & Resume);

/** The same change, as a redo makes it. */
export function indirect(change: Change): Change {
  if (!('direct' in change)) return change;
  const { direct: _, ...rest } = change;
  return rest;
}

function known(entry: Entry | undefined): Entry | undefined {
  return entry === UNKNOWN ? undefined : entry;
}

/** A run that puts `entries` into the gap before `rows[index]`. */
export function runAt(rows: readonly Entry[], index: number, entries: readonly Entry[]): Run {
  return { entries, after: known(rows[index - 1]), before: known(rows[index]), index };
}

/** A run that goes last, even if others have added songs meanwhile. */
export function runAtEnd(entries: readonly Entry[]): Run {
  return { entries, after: undefined, before: undefined, index: Number.POSITIVE_INFINITY };
}

/** 1 for each row that is among the entries. Most come in the rows' order, and need no Set. */
function membership(rows: readonly Entry[], entries: readonly Entry[]): Uint8Array {
  const isAmong = new Uint8Array(rows.length);
  let found = 0;
  for (let index = 0; index < rows.length && found < entries.length; index++) {
    if (rows[index] !== entries[found] || rows[index] === UNKNOWN) continue;
    isAmong[index] = 1;
    found++;
  }
  if (found === entries.length) return isAmong;
  const wanted = new Set(entries);
  for (let index = 0; index < rows.length; index++) isAmong[index] = Number(wanted.has(rows[index] as Entry));
  return isAmong;
}

export function without(rows: readonly Entry[], entries: readonly Entry[]): readonly Entry[] {
  const [only] = entries;
  if (entries.length === 1 && only) {
    const index = rows.indexOf(only);
    // Ten times quicker than toSpliced.
    return index < 0 ? rows : rows.slice(0, index).concat(rows.slice(index + 1));
  }
  if (entries.length === 0) return rows;
  const isGone = membership(rows, entries);
  return rows.filter((_, index) => !isGone[index]);
}

/** Where these entries stand now, relative to the rows that are not among them. */
export function runsOf(rows: readonly Entry[], entries: readonly Entry[]): Run[] {
  const isWanted = membership(rows, entries);
  const runs: Run[] = [];
  let passed = 0;
  for (let start = isWanted.indexOf(1); start >= 0; start = isWanted.indexOf(1, start)) {
    let end = start;
    while (isWanted[end]) end++;
    const place = { after: known(rows[start - 1]), before: known(rows[end]), index: start - passed };
    runs.push({ entries: rows.slice(start, end), ...place });
    passed += end - start;
    start = end;
  }
  return runs;
}

const FEW_RUNS = 20;

function indexer(rows: readonly Entry[], lookups: number): (entry: Entry | undefined) => number {
  if (lookups <= FEW_RUNS) return (entry) => (entry ? rows.indexOf(entry) : -1);
  const positionOf = positionsIn(rows);
  return (entry) => (entry ? positionOf(entry) : -1);
}

/** The changes that put other entries in the place of one. */
export function replacing(rows: readonly Entry[], entry: Entry, others: readonly Entry[]): Change[] {
  return [
    { type: 'remove', entries: [entry] },
    { type: 'insert', runs: [runAt(without(rows, [entry]), rows.indexOf(entry), others)], direct: true },
  ];
}

export function placed(runs: readonly Run[]): Entry[] {
  return flatten(runs.map((run) => run.entries));
}

function place(rows: readonly Entry[], runs: readonly Run[]): Entry[] {
  const rest = without(rows, placed(runs));
  const indexOf = indexer(rest, runs.length);
  const gapOf = ({ after, before, index }: Run): number => {
    const previous = indexOf(after);
    if (previous >= 0) return previous + 1;
    const next = index === 0 ? 0 : indexOf(before);
    return next >= 0 ? next : Math.min(index, rest.length);
  };
  const result: Entry[] = [];
  let copied = 0;
  for (const { gap, run } of runs.map((run) => ({ gap: gapOf(run), run })).sort((a, b) => a.gap - b.gap)) {
    while (copied < gap) result.push(rest[copied++] as Entry);
    for (const entry of run.entries) result.push(entry);
  }
  while (copied < rest.length) result.push(rest[copied++] as Entry);
  return result;
}

/** Those of the entries that are among the rows, and 1 for each position that they take up. */
function presentIn(
  rows: readonly Entry[],
  entries: readonly Entry[],
): { present: Entry[]; taken: Uint8Array } {
  const positionOf = positionsIn(rows);
  const taken = new Uint8Array(rows.length);
  const present = entries.filter((entry) => {
    const position = positionOf(entry);
    if (position >= 0) taken[position] = 1;
    return position >= 0;
  });
  return { present, taken };
}

function applyChange(rows: readonly Entry[], change: Change): readonly Entry[] {
  switch (change.type) {
    case 'remove':
      return without(rows, change.entries);
    case 'insert':
      return place(rows, change.runs);
    case 'move': {
      const positionOf = positionsIn(rows);
      const trimmed = change.runs.map((run) => ({
        ...run,
        entries: run.entries.filter((e) => positionOf(e) >= 0),
      }));
      return place(rows, trimmed);
    }
    case 'order': {
      const { present, taken } = presentIn(rows, change.entries);
      let next = 0;
      return rows.map((entry, position) => (taken[position] ? (present[next++] as Entry) : entry));
    }
    default:
      return rows;
  }
}

export function applyChanges(rows: readonly Entry[], changes: readonly Change[]): readonly Entry[] {
  return changes.reduce(applyChange, rows);
}

/** The changes from one list to another. They leave alone whatever happens to other rows meanwhile. */
export function changesBetween(before: readonly Entry[], after: readonly Entry[]): Change[] {
  const [old, wanted] = [new Set(before), new Set(after)];
  const kept = after.filter((entry) => old.has(entry));
  const added = after.filter((entry) => !old.has(entry));
  return [
    { type: 'remove', entries: before.filter((entry) => !wanted.has(entry)) },
    { type: 'order', entries: kept },
    { type: 'insert', runs: runsOf(after, added) },
  ];
}

/** The `set` that gives entries these attributes again after they are added anew. */
export function restoreAttributes(
  entries: readonly Entry[],
  attributesOf: (entry: Entry) => Attributes,
): Change {
  const attributes = new Map<Entry, Attributes>();
  for (const entry of entries) {
    const { priority, range } = attributesOf(entry);
    if (priority > 0 || range) attributes.set(entry, { priority, range });
  }
  return { type: 'set', attributes };
}

function invertChange(
  rows: readonly Entry[],
  change: Change,
  attributesOf: (e: Entry) => Attributes,
): Change[] {
  switch (change.type) {
    case 'remove': {
      const runs = runsOf(rows, change.entries);
      return [{ type: 'insert', runs }, restoreAttributes(placed(runs), attributesOf)];
    }
    case 'insert':
      return [{ type: 'remove', entries: placed(change.runs) }];
    case 'move':
      return [{ type: 'move', runs: runsOf(rows, placed(change.runs)) }];
    case 'order': {
      const { taken } = presentIn(rows, change.entries);
      return [{ type: 'order', entries: rows.filter((_, position) => taken[position]) }];
    }
    case 'set': {
      const attributes = new Map<Entry, Attributes>();
      for (const entry of change.attributes.keys()) {
        const { priority, range } = attributesOf(entry);
        attributes.set(entry, { priority, range });
      }
      return [{ type: 'set', attributes }];
    }
    case 'resume':
      return [];
  }
}

/** Applies the changes, and gives the changes that take them back. */
export function applyWithInverse(
  rows: readonly Entry[],
  changes: readonly Change[],
  attributesOf: (entry: Entry) => Attributes,
): { rows: readonly Entry[]; inverse: Change[] } {
  let current = rows;
  const inverse: Change[] = [];
  for (const change of changes) {
    inverse.unshift(...invertChange(current, change, attributesOf));
    current = applyChange(current, change);
  }
  return { rows: current, inverse };
}

export function renameEntries(change: Change, rename: (entry: Entry) => Entry): Change {
  switch (change.type) {
    case 'remove':
    case 'order':
      return { ...change, entries: change.entries.map(rename) };
    case 'insert':
    case 'move':
      return {
        ...change,
        runs: change.runs.map(({ entries, after, before, index }) => ({
          entries: entries.map(rename),
          after: after && rename(after),
          before: before && rename(before),
          index,
        })),
      };
    case 'set':
      return { ...change, attributes: new Map([...change.attributes].map(([e, set]) => [rename(e), set])) };
    case 'resume':
      return { ...change, entry: rename(change.entry) };
  }
}

/** The entries that a change adds, removes or alters, and if asked for, those that only mark a place. */
export function entriesOf(change: Change, withNeighbours = false): readonly Entry[] {
  if (change.type === 'set') return [...change.attributes.keys()];
  if (change.type === 'resume') return [change.entry];
  if (!('runs' in change)) return change.entries;
  const neighbours = withNeighbours
    ? change.runs.flatMap(({ after, before }) => [after ?? [], before ?? []].flat())
    : [];
  return placed(change.runs).concat(neighbours);
}
