import type { Song } from '../../mpd/index.ts';
import { UsageError } from '../../text/usage-error.ts';
import { withBreaks } from '../../threads/stepwise.ts';
import type { Backend } from '../backend/backend.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { Contents } from '../catalogue/editions.ts';
import { tableOf } from '../catalogue/reading.ts';
import { indexWords } from '../catalogue/word-index.ts';
import type { SongItem } from '../model/items.ts';
import { parseQuery, type Query, unindexedTags, wantedText } from '../model/query.ts';
import { Matcher } from './matcher.ts';
import { Results } from './results.ts';

type Ratings = ReadonlyMap<string, number>;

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

export function askCatalogue(contents: Contents, query: Query, ratings: Ratings): Results {
  const matcher = matchers.get(contents) ?? new Matcher(contents.table, contents.words);
  matchers.set(contents, matcher);
  return new Results(matcher, matcher.match(query, ratings));
}

/** The server only narrows down; the rules that match and rank are the same as for the catalogue. */
async function judge(pages: AsyncIterable<Song[]>, query: Query, ratings: Ratings): Promise<Results> {
  const table = await tableOf(pages);
  const matcher = new Matcher(table, await withBreaks(indexWords(table)));
  return new Results(matcher, matcher.match(query, ratings));
}

/** Answers from one page for each request. */
export async function askServer({ search }: Backend, query: Query, ratings: Ratings): Promise<ServerAnswer> {
  const { pages, cutShort } = await search.firstPages(query);
  return { results: await judge(withoutRepeats(pages), query, ratings), cutShort };
}

/** Answers from all that the server finds. */
export function askServerForAll(
  { search }: Backend,
  query: Query,
  ratings: Ratings,
  signal?: AbortSignal,
): Promise<Results> {
  return judge(withoutRepeats(search.allPages(query, signal)), query, ratings);
}

/**
 * Every song that a line of the query language matches, best first, for a caller that asks only once.
 * MPD minds accents and typos, so if it finds nothing the whole library is read.
 */
export async function searchOnce(
  { backend, catalogue }: { readonly backend: Backend; readonly catalogue: Catalogue },
  line: string,
  readRatings: () => Promise<Ratings>,
): Promise<SongItem[]> {
  const query = parseQuery(line);
  if (!query.raw && query.terms.length === 0) throw new UsageError('There is nothing to search for');
  const ratings = query.terms.some(({ kind }) => kind === 'rating') ? await readRatings() : new Map();
  const atHand = isLocal(query) && (await catalogue.soon());
  if (atHand) return askCatalogue(atHand, query, ratings).songs();
  const found = await askServerForAll(backend, query, ratings);
  if (found.total > 0 || wantedText(query).length === 0 || !backend.search.isComplete) return found.songs();
  const contents = isLocal(query) && (await catalogue.read());
  if (contents) return askCatalogue(contents, query, ratings).songs();
  return (await judge(backend.search.libraryPages(unindexedTags(query)), query, ratings)).songs();
}
