import type { Entry } from '../../model/entry.ts';
import { writeAtomically } from '../../system/files.ts';
import { readJsonSync } from '../../system/json.ts';

/** Ids from the first to the last, in the run of MPD that began at that time. */
type Ranges = [first: number, last: number, startedAt: number][];

const MAX_RANGES = 2000;
/** MPD tells its age in whole seconds, and the answer takes a while to come. */
const SAME_START_MS = 2500;

function toRanges(value: unknown): Ranges | undefined {
  const isRange = (range: unknown): boolean =>
    Array.isArray(range) && range.length === 3 && range.every(Number.isFinite);
  return Array.isArray(value) && value.every(isRange) ? value : undefined;
}

export function isSameStart(a: number | undefined, b: number | undefined): boolean {
  return a !== undefined && b !== undefined && Math.abs(a - b) <= SAME_START_MS;
}

/**
 * The rows that undo or redo has added, in any tacet. After `add A`, `clear` and `undo`, A has a new id. This record
 * lets the next undo tell it from an A that another client has added, which must stay.
 */
export class RestoredRows {
  readonly #place: () => { path: string | undefined; startedAt: number | undefined };

  constructor(place: () => { path: string | undefined; startedAt: number | undefined }) {
    this.#place = place;
  }

  /** The file is read when the test is first used, which most undos never do. */
  test(): (row: Entry) => boolean {
    let ids: Set<number | undefined> | undefined;
    return (row) => {
      if (row.isRestored) return true;
      ids ??= new Set(
        this.#read().flatMap(([first, last]) =>
          Array.from({ length: last - first + 1 }, (_, at) => first + at),
        ),
      );
      return ids.has(row.id);
    };
  }

  /** If the file cannot be written, another process leaves these rows alone, which loses nothing. */
  async save(rows: readonly Entry[]): Promise<void> {
    const { path, startedAt } = this.#place();
    const ids = Int32Array.from(rows, ({ id = -1 }) => id)
      .filter((id) => id >= 0)
      .sort();
    if (path === undefined || startedAt === undefined || ids.length === 0) return;
    const ranges = this.#read();
    for (const id of ids) {
      const last = ranges.at(-1);
      if (last?.[1] === id - 1) last[1] = id;
      else ranges.push([id, id, startedAt]);
    }
    await writeAtomically(path, [JSON.stringify(ranges.slice(-MAX_RANGES))]).catch(() => undefined);
  }

  #read(): Ranges {
    const { path, startedAt } = this.#place();
    const ranges = (path !== undefined && readJsonSync(path, toRanges)) || [];
    return ranges.filter(([, , start]) => isSameStart(start, startedAt));
  }
}
