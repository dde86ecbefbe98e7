import { Filter, type MpdCommands, type Song, type TagName } from '../../mpd/index.ts';
import type { SongItem } from '../items.ts';
import { UsageError } from '../messages.ts';
import type { Server } from '../sources/lookup.ts';
import { KEPT_TAGS } from '../track.ts';
import { Matcher } from './matcher.ts';
import { parseQuery, type Query, type Term, wantedText } from './query.ts';
import { indexPages, libraryPages, pagesOf, SONGS_PER_PAGE } from './reading.ts';
import { Results } from './results.ts';

type Ratings = ReadonlyMap<string, number>;

export interface ServerAnswer {
  readonly results: Results;
  /** The server has songs that were not looked at. */
  readonly cutShort: boolean;
}

const MOPIDY_TAGS = ['Artist', 'AlbumArtist', 'Album', 'Title', 'Genre', 'Composer', 'Performer', 'Comment'];
/** Mopidy's own library stops there, and does not say so. */
const MOPIDY_MOST_RESULTS = 100;

/** The tags that a query names and that lists, and so the index, leave out. */
export function unindexedTags({ terms }: Query): TagName[] {
  return terms.flatMap((term) =>
    term.kind !== 'text' || term.field === 'any' || term.field === 'file' || KEPT_TAGS.includes(term.field)
      ? []
      : [term.field],
  );
}

function narrowing(term: Term, bare: 'any' | 'file'): Filter[] {
  if (term.negated || term.kind === 'rating') return [];
  if (term.kind === 'text') {
    const tag = term.field === 'any' ? bare : term.field === 'Artist' ? 'any' : term.field;
    return (term.text.normalize().match(/[^\s./_]+/g) ?? []).map((word) => Filter.contains(tag, word));
  }
  const shared = /^(\d*)\d* \1/.exec(`${term.low} ${term.high}`)?.[1];
  return shared ? [Filter.contains('Date', shared)] : [];
}

/** MPD has no "or", and its `any` leaves out the path, so that is asked for apart. */
function mpdFilters(query: Query, thorough: boolean): Filter[] {
  if (query.raw) return [Filter.raw(query.raw)];
  const [longest, ...others] = wantedText(query)
    .filter(({ field }) => field === 'any')
    .sort((a, b) => b.text.length - a.text.length);
  // Asking for one word alone also finds a song with some words in its tags and some in its path.
  const terms = query.terms.filter((term) => !thorough || !others.some((other) => other === term));
  const places = longest ? (['any', 'file'] as const) : (['any'] as const);
  return places.map((bare) => Filter.and(...terms.flatMap((term) => narrowing(term, bare))));
}

/** Mopidy's own library matches whole words, or their starts if they end in `*`; other backends lack the `*`. */
function mopidyFilters(query: Query): Filter[] {
  if (query.raw) throw new UsageError('This server is too old for filters: search with words instead');
  const words = wantedText(query).flatMap(({ field, text }) =>
    field === 'any' || field === 'file' || MOPIDY_TAGS.includes(field)
      ? (text.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => ({
          tag: field === 'file' || field === 'Artist' ? ('any' as const) : field,
          word: word.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
        }))
      : [],
  );
  if (words.length === 0) throw new UsageError('This server needs a word to search for as well');
  return ['', '*'].map((end) =>
    Filter.and(...words.map(({ tag, word }) => Filter.contains(tag, word + end))),
  );
}

/** Mopidy lists matching artists and albums as if they were songs. */
function isSong({ duration, tags }: Song): boolean {
  return Boolean(duration) || !/^(Album|Artist): /.test(tags.Title?.[0] ?? '');
}

async function* withoutRepeats(pages: Iterable<Song[]> | AsyncIterable<Song[]>): AsyncGenerator<Song[]> {
  const seen = new Set<string>();
  for await (const page of pages) yield page.filter(({ file }) => seen.size < seen.add(file).size);
}

async function* allPages(mpd: MpdCommands, filters: readonly Filter[]): AsyncGenerator<Song[]> {
  for (const filter of filters) yield* pagesOf(mpd, filter);
}

/** The server only narrows down; the rules that match and rank are those of the index. */
async function judge(pages: AsyncIterable<Song[]>, query: Query, ratings: Ratings): Promise<Results> {
  const index = await indexPages(pages);
  return new Results(index, new Matcher(index).match(query, ratings));
}

function withQueryTags(mpd: MpdCommands, query: Query): MpdCommands {
  return mpd.with({ tags: [...KEPT_TAGS, ...unindexedTags(query)] });
}

/** Answers from one page for each request. */
export async function askServer(server: Server, query: Query, ratings: Ratings): Promise<ServerAnswer> {
  const mpd = withQueryTags(server.mpd, query);
  const modern = server.client.atLeast('0.21');
  const pages = await Promise.all(
    modern
      ? mpdFilters(query, false).map((filter) => mpd.search(filter, { window: { end: SONGS_PER_PAGE } }))
      : mopidyFilters(query).map(async (filter) => (await mpd.search(filter)).filter(isSong)),
  );
  return {
    results: await judge(withoutRepeats(pages), query, ratings),
    cutShort: pages.some(({ length }) => length === (modern ? SONGS_PER_PAGE : MOPIDY_MOST_RESULTS)),
  };
}

/** Answers from all that the server finds. */
export async function askServerForAll(server: Server, query: Query, ratings: Ratings): Promise<Results> {
  if (!server.client.atLeast('0.21')) return (await askServer(server, query, ratings)).results;
  const pages = allPages(withQueryTags(server.mpd, query), mpdFilters(query, true));
  return judge(withoutRepeats(pages), query, ratings);
}

/**
 * Every song that a line of the query language matches, best first, for a caller that keeps no index.
 * MPD minds accents and typos, so if it finds nothing the whole library is read once.
 */
export async function searchOnce(
  server: Server,
  line: string,
  readRatings: () => Promise<Ratings>,
): Promise<SongItem[]> {
  const query = parseQuery(line);
  if (!query.raw && query.terms.length === 0) throw new UsageError('There is nothing to search for');
  const ratings = query.terms.some(({ kind }) => kind === 'rating') ? await readRatings() : new Map();
  const found = await askServerForAll(server, query, ratings);
  if (found.total > 0 || wantedText(query).length === 0 || !server.client.atLeast('0.21'))
    return found.songs();
  return (await judge(libraryPages(withQueryTags(server.mpd, query)), query, ratings)).songs();
}
