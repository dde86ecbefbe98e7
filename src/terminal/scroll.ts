import { appendTo } from '../system/collections.ts';
import { sameCell } from './cells.ts';
import type { Row } from './row.ts';

/** Rows `top` to `bottom` move up by `shift`, or down if it is negative. */
export interface Scroll {
  top: number;
  bottom: number;
  shift: number;
}

/** About the bytes that a scroll takes; it must spare more cells than this. */
const SCROLL_COST = 24;

/** Every so many cells stand for the rest. */
const STRIDE = 3;

const likenesses = new WeakMap<Row, number>();

/** A hash of the row's text without its margins, which identifies a moved row despite a new number, style or scroll bar. */
function likeness(row: Row): number {
  let hash = likenesses.get(row);
  if (hash === undefined) {
    const { characters } = row;
    const margin = characters.length >> 3;
    hash = 0;
    for (let x = margin; x < characters.length - margin; x++)
      hash = (Math.imul(hash, 31) + ((characters[x] as string).codePointAt(0) ?? 0)) >> 0;
    likenesses.set(row, hash);
  }
  return hash;
}

/** About how many cells differ. */
function distance(a: Row, b: Row): number {
  if (a === b) return 0;
  let count = 0;
  for (let x = Math.max(a.end, b.end) - 1; x >= 0; x -= STRIDE) if (!sameCell(a, b, x)) count += STRIDE;
  return count;
}

const inks = new WeakMap<Row, number>();

function inkOf(row: Row, blank: Row): number {
  const ink = inks.get(row) ?? distance(blank, row);
  inks.set(row, ink);
  return ink;
}

function commonestShift(before: Row[], after: Row[], changed: number[]): number {
  const origins = new Map<number, number[]>();
  for (const y of changed) {
    const row = before[y] as Row;
    if (row.end > 0) appendTo(origins, likeness(row), y);
  }
  const votes = new Map<number, number>();
  let best = 0;
  for (const y of changed) {
    for (const origin of origins.get(likeness(after[y] as Row)) ?? []) {
      if (origin === y) continue;
      const count = (votes.get(origin - y) ?? 0) + 1;
      votes.set(origin - y, count);
      if (count > (votes.get(best) ?? 0)) best = origin - y;
    }
  }
  return best;
}

/** The scroll that spares the most repainting, if any is worth its bytes. */
export function findScroll(before: Row[], after: Row[], blank: Row): Scroll | undefined {
  const changed = [...after.keys()].filter((y) => before[y] !== after[y]);
  const shift = changed.length > 2 ? commonestShift(before, after, changed) : 0;
  if (shift === 0) return undefined;

  const inPlace = after.map((row, y) => distance(before[y] as Row, row));
  const fromBlank = after.map((row) => inkOf(row, blank));
  const step = Math.sign(shift);
  let best: Scroll | undefined;
  let bestGain = SCROLL_COST;
  // Walk toward where the rows come from, keeping the best run that ends at each row.
  let start = shift > 0 ? 0 : after.length - 1;
  let runGain = 0;
  for (let y = start; before[y + shift]; y += step) {
    if (runGain <= 0) {
      start = y;
      runGain = 0;
    }
    runGain += (inPlace[y] as number) - distance(before[y + shift] as Row, after[y] as Row);
    let gain = runGain;
    for (let exposed = y + shift; exposed !== y; exposed -= step) {
      gain += (inPlace[exposed] as number) - (fromBlank[exposed] as number);
    }
    if (gain > bestGain) {
      bestGain = gain;
      best = { top: Math.min(start, y + shift), bottom: Math.max(start, y + shift), shift };
    }
  }
  return best;
}

/** The rows on screen after a scroll. */
export function applyScroll(rows: Row[], { top, bottom, shift }: Scroll, blank: Row): Row[] {
  const inside = (y: number): boolean => y >= top && y <= bottom;
  return rows.map((row, y) => {
    if (!inside(y)) return row;
    return inside(y + shift) ? (rows[y + shift] as Row) : blank;
  });
}
