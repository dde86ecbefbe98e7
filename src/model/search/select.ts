import { type Steps, withBreaks } from '../../system/stepwise.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { SongItem } from '../items.ts';
import { sorting } from '../orders.ts';
import type { StickerName, Stickers, StickerValues } from '../query/fields.ts';
import { matchingRows } from '../query/rows.ts';
import { isBlank, type Query, sortKeysOf, stickersNamed } from '../query/terms.ts';
import { parseListQuery } from '../query.ts';

interface StickerSources {
  readonly stickers: { readTyped(name: StickerName): Promise<StickerValues> };
}

/** Calls `use` with these stickers: at once, if there are none. */
export function withNamedStickers<T>(
  stickers: StickerSources['stickers'],
  names: readonly StickerName[],
  use: (stickers: Stickers) => T | Promise<T>,
): T | Promise<T> {
  if (names.length === 0) return use({});
  const reading = names.map(async (name) => [name, await stickers.readTyped(name)]);
  return Promise.all(reading).then((read) => use(Object.fromEntries(read)));
}

/** The same for those that a query names. */
export function withStickers<T>(
  { stickers }: StickerSources,
  query: Query,
  use: (stickers: Stickers) => T | Promise<T>,
): T | Promise<T> {
  return withNamedStickers(stickers, stickersNamed(query), use);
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
