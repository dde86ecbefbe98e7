import { Grade, wordsOf } from '../model/words.ts';
import { PackedNumbers } from './packed.ts';
import { BREAK, type Pattern, type Vocabulary } from './vocabulary.ts';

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
  words: Uint32Array,
  ends: Uint32Array,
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
  words: Uint32Array,
  ends: Uint32Array,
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

/** One field of many rows, as word numbers. */
export class Column {
  readonly #vocabulary: Vocabulary;
  readonly #words = new PackedNumbers();
  readonly #ends = new PackedNumbers();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /** Rows come in order; those left out are empty. */
  set(row: number, values: readonly string[]): void {
    while (this.#ends.length < row) this.#ends.push(this.#words.length);
    values.forEach((value, index) => {
      if (index > 0) this.#words.push(BREAK);
      for (const word of wordsOf(value)) this.#words.push(this.#vocabulary.numberOf(word));
    });
    this.#ends.push(this.#words.length);
  }

  /**
   * Raises the score of each matching row to what the match is worth. `begun` holds, for each row, the
   * places that a phrase has reached in the text before it, and is left holding those reached after it.
   */
  score({ marks, length }: Pattern, weight: Weight, scores: Uint8Array, begun?: Uint32Array): void {
    const [words, ends] = [this.#words.values, this.#ends.values];
    if (marks instanceof Uint8Array) scoreWord(words, ends, marks, pointsTable(weight, 1), scores);
    else scorePhrase(words, ends, marks, length, pointsTable(weight, length), scores, begun);
  }
}
