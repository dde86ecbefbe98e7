import { type Query, type Term, waysToMatch } from '../../model/query/terms.ts';
import { unindexedTags, wantedText } from '../../model/query.ts';
import { KEPT_TAGS } from '../../model/track.ts';
import type { MpdCommands, Song, TagName } from '../../mpd/index.ts';
import { commands, Filter } from '../../mpd/index.ts';
import type { SearchAccess } from '../backend.ts';
import type { Endpoint } from './endpoint.ts';
import { knowsTag } from './endpoint.ts';

/** MPD walks its library up to each window, so pages are large; they still fit its output buffer. */
const SONGS_PER_PAGE = 1000;

function narrowing({ client }: Endpoint, term: Term, bare: 'any' | 'file'): Filter[] {
  if (term.negated) return [];
  if (term.kind === 'text') {
    const tag = term.field === 'any' ? bare : term.field === 'Artist' ? 'any' : term.field;
    return (term.text.normalize().match(/[^\s./_]+/g) ?? []).map((word) => Filter.contains(tag, word));
  }
  if (term.measure.name === 'added' && term.low > 1) {
    const since = new Date((term.low - 1) * 1000);
    return [client.atLeast('0.24') ? Filter.addedSince(since) : Filter.modifiedSince(since)];
  }
  if (term.measure.name !== 'year') return [];
  const shared = /^(\d*)\d* \1/.exec(`${term.low} ${term.high}`)?.[1];
  // It may be in `Date` or in `OriginalDate`.
  return shared ? [Filter.contains('any', shared)] : [];
}

/** MPD's `any` leaves out the path, so that is asked for apart. */
function filtersFor(server: Endpoint, all: readonly Term[], thorough: boolean): Filter[] {
  const wanted = wantedText({ terms: all });
  if (wanted.some(({ field }) => !knowsTag(server, field))) return [];
  const [longest, ...others] = wanted
    .filter(({ field }) => field === 'any')
    .sort((a, b) => b.text.length - a.text.length);
  // Asking for one word alone also finds a song with some words in its tags and some in its path.
  const terms = all.filter((term) => !thorough || !others.some((other) => other === term));
  const places = longest ? (['any', 'file'] as const) : (['any'] as const);
  return places.map((bare) => Filter.and(...terms.flatMap((term) => narrowing(server, term, bare))));
}

/** MPD has no "or", so each alternative is a request. Those that narrow alike are one. */
function mpdFilters(server: Endpoint, query: Query, thorough: boolean): Filter[] {
  if (query.raw) return [Filter.raw(query.raw)];
  const filters = waysToMatch(query).flatMap((terms) => filtersFor(server, terms, thorough));
  return [...new Map(filters.map((filter) => [commands.search(filter).line, filter])).values()];
}

export function mpdSearch(server: Endpoint): SearchAccess {
  const withTags = (extra: readonly TagName[], signal?: AbortSignal): MpdCommands =>
    server.mpd.with({ tags: [...KEPT_TAGS, ...extra], signal });
  const pagesOf = (view: MpdCommands, filter: Filter): AsyncGenerator<Song[]> =>
    view.pages((window) => commands.search(filter, { window }), { pageSize: SONGS_PER_PAGE });
  return {
    isComplete: true,
    async firstPages(query): Promise<{ pages: Song[][]; cutShort: boolean }> {
      const view = withTags(unindexedTags(query));
      const pages = await Promise.all(
        mpdFilters(server, query, false).map((filter) =>
          view.search(filter, { window: { end: SONGS_PER_PAGE } }),
        ),
      );
      return { pages, cutShort: pages.some(({ length }) => length === SONGS_PER_PAGE) };
    },
    async *allPages(query, signal): AsyncGenerator<Song[]> {
      for (const filter of mpdFilters(server, query, true))
        yield* pagesOf(withTags(unindexedTags(query), signal), filter);
    },
    libraryPages: (extraTags, signal) => pagesOf(withTags(extraTags, signal), Filter.base('')),
  };
}
