import type { Size } from '../screen.ts';

const SECONDS_A_COLUMN = 0.000_25;
const MOST_SECONDS = 0.025;
const QUIETEST_PEAK = 0.02;
const PEAK_HALVES_IN_SECONDS = 1.5;
const BRAILLE = 0x2800;
/** The bit of each dot in a braille cell, by column and then row. */
const DOTS = [0x01, 0x02, 0x04, 0x40, 0x08, 0x10, 0x20, 0x80];
const [UPPER_DOTS, LOWER_DOTS] = [0x1b, 0xe4];

function asciiCell(dots: number): string {
  return dots & UPPER_DOTS ? (dots & LOWER_DOTS ? ':' : "'") : '.';
}

/** Starting at the steepest rise through zero makes a held note stand still. */
function trigger(window: Float32Array, shown: number): number {
  let [best, steepest] = [window.length - shown, 0];
  for (let at = Math.max(1, window.length - 2 * shown); at < window.length - shown; at++) {
    const [before, after] = [window[at - 1] as number, window[at] as number];
    if (before >= 0 || after < 0 || after - before <= steepest) continue;
    best = at;
    steepest = after - before;
  }
  return best;
}

/** An oscilloscope's line, scaled to the loudness of the last seconds. */
export class Waveform {
  #peak = QUIETEST_PEAK;

  /** From -1 to 1, two for each column. */
  next(window: Float32Array, rate: number, seconds: number, columns: number): Float32Array {
    const points = new Float32Array(2 * columns);
    const shown = Math.round(rate * Math.min(MOST_SECONDS, columns * SECONDS_A_COLUMN));
    const start = trigger(window, shown);
    const step = shown / points.length;
    let peak = Math.max(QUIETEST_PEAK, this.#peak * 0.5 ** (seconds / PEAK_HALVES_IN_SECONDS));
    for (let x = 0; x < points.length; x++) {
      const from = start + Math.floor(x * step);
      const to = Math.min(window.length, from + Math.ceil(step));
      let sum = 0;
      for (let at = from; at < to; at++) sum += window[at] as number;
      points[x] = sum / (to - from);
      peak = Math.max(peak, Math.abs(sum) / (to - from));
    }
    this.#peak = peak;
    return points.map((point) => point / peak);
  }
}

/** Rows of plain text, the top one first. */
export function drawLine(points: Float32Array, { columns, rows }: Size, hasBraille: boolean): string[] {
  const cells = new Uint8Array(columns * rows);
  let last: number | undefined;
  points.forEach((point, x) => {
    const y = Math.round(((1 - point) / 2) * (4 * rows - 1));
    const from = last === undefined ? y : last + Math.sign(y - last);
    for (let dot = Math.min(from, y); dot <= Math.max(from, y); dot++) {
      const cell = (dot >> 2) * columns + (x >> 1);
      cells[cell] = (cells[cell] as number) | (DOTS[4 * (x & 1) + (dot & 3)] as number);
    }
    last = y;
  });
  return Array.from({ length: rows }, (_, row) => {
    let line = '';
    for (const dots of cells.subarray(row * columns, (row + 1) * columns))
      line += dots === 0 ? ' ' : hasBraille ? String.fromCharCode(BRAILLE + dots) : asciiCell(dots);
    return line.trimEnd();
  });
}
