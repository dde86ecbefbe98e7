import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isMissing, writeAtomically } from '../../system/files.ts';
import { withLock } from '../../system/lock.ts';
import { SerialQueue } from '../../system/serial-queue.ts';

const MAX_LINES = 200;

function appended(lines: readonly string[], added: readonly string[]): string[] {
  const all = [...lines, ...added];
  return all.filter((line, index) => all.lastIndexOf(line) === index).slice(-MAX_LINES);
}

/** What was typed on the `:` line, oldest first, kept as a text file that all players share. */
export class LineHistory {
  readonly #path: string;
  /** This player's lines that are not in the file yet. */
  #unsaved: readonly string[] = [];
  readonly #writes = new SerialQueue();

  constructor(stateDirectory: string) {
    this.#path = join(stateDirectory, 'command-history');
  }

  /** Reads the file each time, so that it includes what was typed in other players. */
  get lines(): readonly string[] {
    try {
      return appended(this.#read(), this.#unsaved);
    } catch {
      return appended([], this.#unsaved);
    }
  }

  async add(line: string): Promise<void> {
    this.#unsaved = [...this.#unsaved, line];
    // A read-only home is no reason to spoil the command's own message.
    await this.#writes.run(() => withLock(`${this.#path}.lock`, () => this.#save())).catch(() => undefined);
  }

  async #save(): Promise<void> {
    const saving = this.#unsaved;
    if (saving.length === 0) return;
    await writeAtomically(this.#path, [`${appended(this.#read(), saving).join('\n')}\n`]);
    this.#unsaved = this.#unsaved.slice(saving.length);
  }

  #read(): string[] {
    try {
      return readFileSync(this.#path, 'utf8').split('\n').filter(Boolean);
    } catch (error) {
      if (isMissing(error)) return [];
      throw error;
    }
  }
}
