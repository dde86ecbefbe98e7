import { type Item, type ItemKey, keyOf } from '../../model/items.ts';
import type { Stickers } from '../../model/query/fields.ts';
import { foundRows } from '../../model/query/rows.ts';
import { type Query, stickersNamed } from '../../model/query/terms.ts';
import { parseListQuery, withoutOpenEnd } from '../../model/query.ts';
import { UNLOADED } from '../../model/track.ts';
import { UsageError } from '../../system/usage-error.ts';

/** A query as a list applies it. Rows keep their order, so that edits among them mean what they show. */
export interface Sieve {
  readonly query: Query;
  readonly stickers: Stickers;
  /** The rows that `limit:` chose. They stay chosen, or each cut would bring the next row under the cursor. */
  readonly chosen?: ReadonlySet<ItemKey> | undefined;
}

export interface Sifted {
  readonly sieve: Sieve | undefined;
  readonly shown: readonly Item[];
}

export function sift(items: readonly Item[], sieve: Sieve | undefined): Sifted {
  if (!sieve) return { sieve, shown: items };
  const { query, stickers, chosen } = sieve;
  if (chosen) return { sieve, shown: items.filter((item) => chosen.has(keyOf(item))) };
  // Until the counts are in, every song would pass for unplayed.
  if (stickersNamed(query).some((name) => !stickers[name])) return { sieve, shown: [] };
  // An edit may take away the last match, which makes the query no mistake.
  const shown = foundRows({ ...query, doubt: undefined }, items, stickers);
  const isFinal = query.limit !== undefined && !isStillRead(items);
  return { sieve: isFinal ? { ...sieve, chosen: new Set(shown.map(keyOf)) } : sieve, shown };
}

/** For rows that are no songs, and so have no stickers. */
export function filterItems(items: readonly Item[], line: string): readonly Item[] {
  return sift(items, { query: parseListQuery(line), stickers: {} }).shown;
}

function requireSongs({ terms, order }: Query, items: readonly Item[]): void {
  const ranges = terms.flatMap((term) => (term.kind === 'range' ? term.measure.name : []));
  const name = order.length > 0 ? 'sort' : ranges.find((measure) => measure !== 'year');
  if (name && items.length > 0 && !items.some(({ kind }) => kind === 'song'))
    throw new UsageError(`${name}: is for songs, and this list has none`);
}

/** Throws a `UsageError` for a bad line. While `typing`, a last word that is still open does not empty the list. */
export function siftBy(items: readonly Item[], line: string, stickers: Stickers, typing: boolean): Sifted {
  const query = parseListQuery(line, typing);
  requireSongs(query, items);
  const hidesRows = query.terms.length > 0 || query.limit !== undefined;
  const sifted = sift(items, hidesRows ? { query, stickers } : undefined);
  if (sifted.shown.length > 0 || isStillRead(items)) return sifted;
  if (query.doubt) throw new UsageError(query.doubt);
  const start = typing ? withoutOpenEnd(line) : undefined;
  return start === undefined ? sifted : siftBy(items, start, stickers, typing);
}

const wholeLists = new WeakSet<readonly Item[]>();

/** Whether some rows have no tags yet, so that a filter may find more than it has. */
export function isStillRead(items: readonly Item[]): boolean {
  if (wholeLists.has(items)) return false;
  if (items.findLast((item) => item.kind === 'song' && item.track === UNLOADED)) return true;
  wholeLists.add(items);
  return false;
}
