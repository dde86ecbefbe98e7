import type { Backend } from '../../backend/backend.ts';
import { indexWords } from '../../model/catalogue/word-index.ts';
import type { SongItem } from '../../model/items.ts';
import { sorting } from '../../model/orders.ts';
import type { StickerName, Stickers, StickerValues } from '../../model/query/fields.ts';
import { isArranged, isBlank, sortKeysOf, stickersNamed } from '../../model/query/terms.ts';
import { parseQuery, type Query, unindexedTags, wantedText } from '../../model/query.ts';
import { Matcher } from '../../model/search/matcher.ts';
import { Results } from '../../model/search/results.ts';
import type { Song } from '../../mpd/index.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { Contents } from '../catalogue/editions.ts';
import { tableOf } from '../catalogue/reading.ts';

/** Rejects if the server keeps none. */
export type StickerReader = (name: StickerName) => Promise<StickerValues>;

export interface ServerAnswer {
  readonly results: Results;
  /** The server has songs that were not looked at. */
  readonly cutShort: boolean;
}

async function* withoutRepeats(pages: Iterable<Song[]> | AsyncIterable<Song[]>): AsyncGenerator<Song[]> {
  const seen = new Set<string>();
  for await (const page of pages) yield page.filter(({ file }) => seen.size < seen.add(file).size);
}

const matchers = new WeakMap<Contents, Matcher>();

/** Whether the catalogue has all that the query asks about. */
export function isLocal(query: Query): boolean {
  return !query.raw && unindexedTags(query).length === 0;
}

export async function stickersFor(query: Query, read: StickerReader): Promise<Stickers> {
  return Object.fromEntries(
    await Promise.all(stickersNamed(query).map(async (name) => [name, await read(name)])),
  );
}

/** Songs that `sort:` holds equal stay in library order, which keeps albums together. */
function* answering(matcher: Matcher, query: Query, stickers: Stickers): Steps<Results> {
  const matches = matcher.match(query, stickers);
  if (!isArranged(query)) return new Results(matcher, matches);
  let { ranked } = matches;
  if (query.order.length > 0) {
    const songs: (SongItem & { readonly row: number })[] = [];
    yield* eachStep(matcher.table.size, (row) => {
      if (matches.songs[row]) songs.push({ kind: 'song', track: matcher.table.listed(row), row });
    });
    const ordered = yield* sorting(songs, sortKeysOf(query, stickers));
    ranked = ranked.map((_, place) => ordered[place]?.row ?? 0);
  }
  // An artist or album would bring songs past the limit, or out of order.
  const none = new Uint16Array();
  return new Results(matcher, {
    ...matches,
    ranked: ranked.subarray(0, query.limit),
    artists: none,
    albums: none,
  });
}

export async function askCatalogue(contents: Contents, query: Query, stickers: Stickers): Promise<Results> {
  const matcher = matchers.get(contents) ?? new Matcher(contents.table, contents.words);
  matchers.set(contents, matcher);
  return withBreaks(answering(matcher, query, stickers));
}

/** The server only narrows down; the rules that match and rank are the same as for the catalogue. */
async function judge(pages: AsyncIterable<Song[]>, query: Query, stickers: Stickers): Promise<Results> {
  const table = await tableOf(pages);
  return withBreaks(answering(new Matcher(table, await withBreaks(indexWords(table))), query, stickers));
}

/** Answers from one page for each request. */
export async function askServer(
  { search }: Backend,
  query: Query,
  stickers: Stickers,
): Promise<ServerAnswer> {
  const { pages, cutShort } = await search.firstPages(query);
  return { results: await judge(withoutRepeats(pages), query, stickers), cutShort };
}

/** Answers from all that the server finds. */
export function askServerForAll(
  { search }: Backend,
  query: Query,
  stickers: Stickers,
  signal?: AbortSignal,
): Promise<Results> {
  return judge(withoutRepeats(search.allPages(query, signal)), query, stickers);
}

type Library = { readonly backend: Backend; readonly catalogue: Catalogue };

/** MPD minds accents and typos, so if it finds nothing the whole library is read. */
export async function askThoroughly(
  { backend, catalogue }: Library,
  query: Query,
  stickers: Stickers,
): Promise<Results> {
  const atHand = isLocal(query) && (await catalogue.soon());
  if (atHand) return askCatalogue(atHand, query, stickers);
  const found = await askServerForAll(backend, query, stickers);
  if (found.total > 0 || wantedText(query).length === 0 || !backend.search.isComplete) return found;
  const contents = isLocal(query) && (await catalogue.read());
  if (contents) return askCatalogue(contents, query, stickers);
  return judge(backend.search.libraryPages(unindexedTags(query)), query, stickers);
}

/** Every song that a line of the query language matches, best first or as it says, for a caller that asks once. */
export async function searchOnce(
  library: Library,
  line: string,
  readSticker: StickerReader,
  options: Pick<Query, 'seed' | 'isExact'> = {},
): Promise<SongItem[]> {
  const query = { ...parseQuery(line), ...options };
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  const found = await askThoroughly(library, query, await stickersFor(query, readSticker));
  if (found.total === 0 && query.doubt) throw new UsageError(query.doubt);
  return found.songs();
}
