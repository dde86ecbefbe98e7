import { readdirSync, rmSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { claimFile } from '../../system/processes.ts';
import { pruneAround } from '../../system/prune.ts';
import type { Standing } from '../session/writes/undo-stack.ts';

/** What a step's file name says. Listing the folder thus tells all that choosing the next step takes. */
export interface Filed {
  readonly id: string;
  readonly madeAt: number;
  readonly standing: Standing;
  readonly changedAt: number;
  /** The queue that it belongs to; `ANY_QUEUE` for a step that changes none. */
  readonly scope: string;
  /** Its latest attempt took songs out of the queue. */
  readonly removed: boolean;
  readonly bytes: number;
  /** The process that is undoing or redoing it. `standing` is then what that aims at. */
  readonly claimant?: number | undefined;
}

export const ANY_QUEUE = 'any';

/** Another format has a folder of its own. */
export const FORMAT = 1;
const LIMITS = { maxFiles: 200, maxBytes: 64 * 2 ** 20 };
const NAME = /^((\d+)-\w+)\.(applied|undone|unsure)\.(\d+)\.(\w+)\.([rk])\.(\d+)(?:\.(\d+))?\.json$/;

const LONGEST_HEADER = 16_384;

export function nameOf({ id, standing, changedAt, scope, removed, bytes, claimant }: Filed): string {
  return [id, standing, changedAt, scope, removed ? 'r' : 'k', bytes, claimant ?? [], 'json']
    .flat()
    .join('.');
}

function parseName(name: string): Filed[] {
  const [, id, madeAt, standing, changedAt, scope = '', removed, bytes, claimant] = NAME.exec(name) ?? [];
  if (!id) return [];
  const numbers = { madeAt: Number(madeAt), changedAt: Number(changedAt), bytes: Number(bytes) };
  const claim = claimant === undefined ? undefined : Number(claimant);
  return [
    { id, ...numbers, standing: standing as Standing, scope, removed: removed === 'r', claimant: claim },
  ];
}

/**
 * A file for each step: a line with its label, and a line with its ways. A file is written whole or not at all, and
 * is claimed by renaming it, which only one process can do. The quick calls block, so that `u` acts in its own frame.
 */
export class JournalFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  /** The oldest first. */
  list(): Filed[] {
    const byId = new Map<string, Filed>();
    const all = this.#names().flatMap(parseName);
    // A process may have ended between writing a step anew and removing the old file.
    for (const filed of all.sort((a, b) => a.changedAt - b.changedAt)) byId.set(filed.id, filed);
    return [...byId.values()].sort((a, b) => a.madeAt - b.madeAt);
  }

  /** False if someone else has been quicker. */
  rename(from: Filed, to: Filed): boolean {
    return claimFile(this.#pathOf(from), this.#pathOf(to));
  }

  /** `isCurrent` is asked at the last moment, and the file is dropped if it says no. */
  async write(filed: Filed, text: string, isCurrent: () => boolean): Promise<boolean> {
    if (!(await writeAtomically(this.#pathOf(filed), [text], isCurrent))) return false;
    this.remove(filed.id, filed);
    return true;
  }

  async read(filed: Filed): Promise<string> {
    return readFile(this.#pathOf(filed), 'utf8');
  }

  async firstLine(filed: Filed): Promise<string> {
    const file = await open(this.#pathOf(filed));
    const { buffer, bytesRead } = await file
      .read({ buffer: Buffer.alloc(LONGEST_HEADER) })
      .finally(() => file.close());
    return buffer.toString('utf8', 0, bytesRead).split('\n', 1).join();
  }

  remove(id: string, but?: Filed): void {
    for (const name of this.#names())
      if (name.startsWith(`${id}.`) && name !== (but && nameOf(but)))
        rmSync(join(this.path, name), { force: true });
  }

  /** Removes the oldest steps beyond the limits, and what a killed process has left half written. */
  prune(newest: Filed, limits = LIMITS): Promise<void> {
    return pruneAround(this.#pathOf(newest), { ...limits, rank: (name) => parseName(name)[0]?.madeAt });
  }

  #pathOf(filed: Filed): string {
    return join(this.path, nameOf(filed));
  }

  #names(): string[] {
    try {
      return readdirSync(this.path);
    } catch {
      // Writing tells what is wrong with the folder.
      return [];
    }
  }
}
