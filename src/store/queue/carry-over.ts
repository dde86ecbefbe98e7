import { without } from '../../model/change.ts';
import { type Entry, takerByFile } from '../../model/entry.ts';
import { markArrival } from '../../model/identity.ts';
import { UNLOADED } from '../../model/track.ts';

/** The queue when its connection ended. */
export interface LastKnown {
  readonly confirmed: readonly Entry[];
  /** What it became if MPD carried out an edit whose reply was lost. */
  readonly intended: readonly Entry[] | undefined;
}

function sameFiles(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every(({ track }, index) => track.file === b[index]?.track.file);
}

/**
 * Ids mean nothing across connections, so old entries find the `rows` that stand for them by file.
 * Gives the entries that are gone through no edit of ours.
 */
export function matchEntries(
  { confirmed, intended }: LastKnown,
  rows: readonly Entry[],
  link: (old: Entry, successor: Entry) => void,
): readonly Entry[] {
  const doubtful = intended ? without(intended, confirmed) : [];
  // Where a file is queued twice, only the order tells which of the two an edit has touched.
  const old = intended && sameFiles(intended, rows) ? intended : [...confirmed, ...doubtful];
  const take = takerByFile(rows);
  const unmatched: Entry[] = [];
  const strangers = new Set(rows);
  for (const entry of old) {
    const successor = take(entry.track.file);
    if (successor) strangers.delete(successor);
    if (successor && entry.arrival) successor.arrival = entry.arrival;
    if (successor && successor !== entry) link(entry, successor);
    else if (!successor && entry.track !== UNLOADED) unmatched.push(entry);
  }
  for (const stranger of strangers) markArrival(stranger);
  const ours = intended ? [...doubtful, ...without(confirmed, intended)] : [];
  return without(unmatched, ours);
}
