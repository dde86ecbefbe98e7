import { formatCells, parseCells, sliceCells } from '../cells.ts';
import widestLine from './widest-line.ts';

interface Clip {
  x1?: number;
  x2?: number;
  y1?: number;
  y2?: number;
}

type Transformer = (line: string, index: number) => string;

function slice(line: string, from: number, to: number): string {
  return formatCells(sliceCells(parseCells(line), from, to));
}

/** Lays text over a line, from column `x`. */
function overlay(line: string, x: number, text: string): string {
  if (line === '') return x === 0 ? text : ' '.repeat(x) + text;
  const end = widestLine(line);
  if (x >= end) return `${line}\x1b[m${' '.repeat(x - end)}${text}`;
  const after = x + widestLine(text);
  return `${slice(line, 0, x)}${text}\x1b[m${after < end ? slice(line, after, end) : ''}`;
}

/** Stands in for Ink's `output.js`. This joins strings, where Ink builds an object for each cell. */
export default class Output {
  readonly #lines: string[];
  readonly #clips: Clip[] = [];

  constructor({ height }: { height: number }) {
    this.#lines = new Array<string>(height).fill('');
  }

  clip(clip: Clip): void {
    this.#clips.push(clip);
  }

  unclip(): void {
    this.#clips.pop();
  }

  write(x: number, y: number, text: string, { transformers }: { transformers: Transformer[] }): void {
    // As in Ink, only the innermost clip counts.
    const { x1 = 0, x2 = Infinity, y1 = 0, y2 = Infinity } = this.#clips.at(-1) ?? {};
    const lines = text.includes('\n') ? text.split('\n') : [text];
    const left = Math.max(x, x1, 0);
    const top = Math.max(y, y1, 0);
    const bottom = Math.min(y + lines.length, y2, this.#lines.length);
    for (let row = top; row < bottom; row++) {
      let line = lines[row - y] as string;
      if (left > x || (x2 !== Infinity && x + widestLine(line) > x2)) {
        const right = Math.min(x + widestLine(line), x2);
        line = right > left ? slice(line, left - x, right - x) : '';
      }
      for (const transform of transformers) line = transform(line, row - top);
      if (line !== '') this.#lines[row] = overlay(this.#lines[row] as string, left, line);
    }
  }

  get(): { output: string; height: number } {
    return { output: this.#lines.join('\n'), height: this.#lines.length };
  }
}
