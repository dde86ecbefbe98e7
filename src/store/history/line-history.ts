import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { SerialQueue } from '../../system/serial-queue.ts';

const MOST_LINES = 200;

/** What was typed on the `:` line, oldest first, kept as a text file. */
export class LineHistory {
  readonly #path: string;
  #lines: string[] | undefined;
  readonly #writes = new SerialQueue();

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

  async add(line: string): Promise<void> {
    const lines = [...this.lines.filter((earlier) => earlier !== line), line].slice(-MOST_LINES);
    this.#lines = lines;
    // A read-only home is no reason to spoil the command's own message.
    await this.#writes
      .run(() => writeAtomically(this.#path, [`${lines.join('\n')}\n`]))
      .catch(() => undefined);
  }
}
