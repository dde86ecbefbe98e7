import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';

const MOST_LINES = 200;

/** What was typed on the `:` line, oldest first, kept as a text file. */
export class LineHistory {
  readonly #path: string;
  #lines: string[] | undefined;
  #writing: Promise<void> = Promise.resolve();

  constructor(stateDirectory: string) {
    this.#path = join(stateDirectory, 'command-history');
  }

  get lines(): readonly string[] {
    try {
      this.#lines ??= readFileSync(this.#path, 'utf8').split('\n').filter(Boolean);
    } catch {
      this.#lines = [];
    }
    return this.#lines;
  }

  add(line: string): Promise<void> {
    const lines = [...this.lines.filter((earlier) => earlier !== line), line].slice(-MOST_LINES);
    this.#lines = lines;
    // A read-only home is no reason to spoil the command's own message.
    this.#writing = this.#writing
      .then(() => writeAtomically(this.#path, [`${lines.join('\n')}\n`]))
      .catch(() => undefined);
    return this.#writing;
  }
}
