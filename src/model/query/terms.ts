import type { SortKey } from '../orders.ts';
import type { Track } from '../track.ts';
import { type Measure, readerOf, type StickerName, type Stickers, type TextField } from './fields.ts';

export interface TextTerm {
  readonly kind: 'text';
  readonly negated: boolean;
  /** `any` is a word without a field. */
  readonly field: TextField | 'any';
  readonly text: string;
  /** Folded. Several must follow one another. */
  readonly words: readonly string[];
  readonly quoted: boolean;
}

export interface RangeTerm {
  readonly kind: 'range';
  readonly negated: boolean;
  readonly measure: Measure;
  readonly low: number;
  readonly high: number;
}

export type Term = TextTerm | RangeTerm;

/** Terms of which one must hold. A negated term is alone in its clause. */
export type Clause = readonly Term[];

export interface Order {
  readonly by: TextField | Measure | 'random';
  readonly descending: boolean;
}

export interface Query {
  /** A filter in MPD's own syntax. There are no terms then. */
  readonly raw?: string;
  /** A song matches if all the clauses of one branch hold. There is always a branch. */
  readonly branches: readonly (readonly Clause[])[];
  /** Those of all branches. */
  readonly terms: readonly Term[];
  readonly order: readonly Order[];
  /** With one, `sort:random` gives the same order each time. */
  readonly seed?: number | undefined;
  /** No typo is forgiven. Nobody watches a stored query run, so nobody would notice "punk" found for "funk". */
  readonly isExact?: boolean | undefined;
  readonly limit?: number | undefined;
  /** A word with a colon was taken as text. If nothing matches, this is the likely mistake. */
  readonly doubt?: string | undefined;
}

/** Each is a request to the server. */
const MOST_WAYS = 16;

export function isArranged({ order, limit }: Query): boolean {
  return order.length > 0 || limit !== undefined;
}

export function isBlank(query: Query): boolean {
  return !query.raw && query.terms.length === 0 && !isArranged(query);
}

/** For a server without "or": lists of terms, such that every match meets all the terms of one. */
export function waysToMatch({ branches }: Query): Term[][] {
  return branches.flatMap((clauses) =>
    clauses.reduce<Term[][]>(
      (ways, clause) =>
        ways.length > 1 && ways.length * clause.length > Math.max(ways.length, MOST_WAYS)
          ? ways
          : ways.flatMap((way) => clause.map((term) => [...way, term])),
      [[]],
    ),
  );
}

export function stickersNamed({ terms, order }: Query): StickerName[] {
  const used = [...terms.map((term) => term.kind === 'range' && term.measure), ...order.map(({ by }) => by)];
  return [...new Set(used.flatMap((field) => (typeof field === 'object' && field.sticker) || []))];
}

/** Ignores whether the term is negated. */
export function rangeTest({ measure, low, high }: RangeTerm, stickers: Stickers): (track: Track) => boolean {
  const [read, { orElse }] = [readerOf(measure, stickers), measure];
  const isWithin = (value: number | undefined): boolean =>
    value !== undefined && value >= low && value <= high;
  return (track) => isWithin(read(track)) || isWithin(orElse?.(track));
}

/** A place in a random order that depends on nothing but the seed and the file. */
function drawing(seed: number): (track: Track) => number {
  return ({ file }) => {
    let hash = seed;
    for (let at = 0; at < file.length; at++) {
      hash = Math.imul(hash ^ file.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return Math.imul(hash, 0x85ebca6b) >>> 0;
  };
}

export function sortKeysOf({ order, seed }: Query, stickers: Stickers): SortKey[] {
  const random = seed === undefined ? Math.random : drawing(seed);
  return order.map(({ by, descending }) => ({
    field: by === 'random' ? random : typeof by === 'string' ? by : readerOf(by, stickers),
    descending,
  }));
}
