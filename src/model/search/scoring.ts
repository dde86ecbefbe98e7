import type { Lists, Numbers } from '../catalogue/packed.ts';
import { Grade } from '../words.ts';
import type { Pattern } from './vocabulary.ts';

/** The points for a match: by `Grade`, and a sum that the words of the row share, so that short rows win. */
export interface Weight {
  readonly grades: readonly number[];
  readonly shared: number;
}

/** Rows longer than this score as if they were not. */
const LONG_ROW = 15;

/** Points by grade (the high bits) and words in the row (the low four). */
function pointsTable({ grades, shared }: Weight, matched: number): Uint8Array {
  return Uint8Array.from({ length: grades.length << 4 }, (_, at) => {
    const base = grades[at >> 4] ?? 0;
    return base && base + (shared * matched) / Math.max(at & LONG_ROW, matched);
  });
}

function scoreWord(
  words: Numbers,
  ends: Numbers,
  grades: Uint8Array,
  table: Uint8Array,
  scores: Uint8Array,
): void {
  const most = Math.max(...table);
  for (let row = 0, start = 0; row < ends.length; start = ends[row++] as number) {
    const score = scores[row] as number;
    if (score >= most) continue;
    const end = ends[row] as number;
    // One bit a grade, since a comparison here would be mispredicted on every common letter.
    let seen = 1;
    for (let at = start; at < end; at++) seen |= 1 << (grades[words[at] as number] as number);
    const points = table[((31 - Math.clz32(seen)) << 4) | Math.min(end - start, LONG_ROW)] as number;
    if (points > score) scores[row] = points;
  }
}

function scorePhrase(
  words: Numbers,
  ends: Numbers,
  places: Uint32Array,
  length: number,
  table: Uint8Array,
  scores: Uint8Array,
  begun: Uint32Array | undefined,
): void {
  for (let row = 0, start = 0; row < ends.length; start = ends[row++] as number) {
    const end = ends[row] as number;
    let reached = begun?.[row] ?? 0;
    let seen = 0;
    for (let at = start; at < end; at++) {
      reached = ((reached << 1) | 1) & (places[words[at] as number] as number);
      seen |= reached;
    }
    if (begun) begun[row] = reached;
    if (seen >> (length - 1) === 0) continue;
    const points = table[(Grade.whole << 4) | Math.min(end - start, LONG_ROW)] as number;
    if (points > (scores[row] as number)) scores[row] = points;
  }
}

/**
 * Raises the score of each matching row to what the match is worth, and gives the scores. `begun` holds, for each
 * row, the places that a phrase has reached in the text before it, and is left holding those reached after it.
 */
export function scoreRows(
  { items, ends }: Lists,
  { marks, length }: Pattern,
  weight: Weight,
  scores: Uint8Array = new Uint8Array(ends.length),
  begun?: Uint32Array,
): Uint8Array {
  if (marks instanceof Uint8Array) scoreWord(items, ends, marks, pointsTable(weight, 1), scores);
  else scorePhrase(items, ends, marks, length, pointsTable(weight, length), scores, begun);
  return scores;
}
