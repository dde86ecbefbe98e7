import { UsageError } from '../../text/usage-error.ts';
import { type Steps, withBreaks } from '../../threads/stepwise.ts';
import type { SongItem } from '../model/items.ts';
import { sorting } from '../model/orders.ts';
import type { Stickers, StickerValues } from '../model/query/fields.ts';
import { matchingRows } from '../model/query/rows.ts';
import { isBlank, type Query, sortKeysOf, stickersNamed } from '../model/query/terms.ts';
import { parseListQuery } from '../model/query.ts';

interface StickerSources {
  readonly ratings: { known(): Promise<void>; scores(): Promise<StickerValues> };
}

/** Calls `use` with the stickers that a query names: at once, if it names none. */
export function withStickers<T>(
  { ratings }: StickerSources,
  query: Query,
  use: (stickers: Stickers) => T | Promise<T>,
): T | Promise<T> {
  if (stickersNamed(query).length === 0) return use({});
  return ratings.known().then(async () => use({ rating: await ratings.scores() }));
}

function* selecting<T extends SongItem>(query: Query, songs: readonly T[], stickers: Stickers): Steps<T[]> {
  const found = yield* matchingRows(query, songs, stickers);
  const ordered = query.order.length > 0 ? yield* sorting(found, sortKeysOf(query, stickers)) : found;
  return ordered.slice(0, query.limit);
}

/**
 * Those of a list's songs that a query matches by the rules of `/`, with `sort:` and `limit:` applied. Their tags
 * must have been read. Throws a `UsageError` for a bad or empty query.
 */
export function selectSongs<T extends SongItem>(
  session: StickerSources,
  line: string,
  songs: readonly T[],
): T[] | Promise<T[]> {
  const query = parseListQuery(line);
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  return withStickers(session, query, (stickers) => withBreaks(selecting(query, songs, stickers)));
}
