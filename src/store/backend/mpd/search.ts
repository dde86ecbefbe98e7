import type { MpdCommands, Song, TagName } from '../../../mpd/index.ts';
import { commands, Filter } from '../../../mpd/index.ts';
import type { Query, Term } from '../../model/query.ts';
import { unindexedTags, wantedText } from '../../model/query.ts';
import { KEPT_TAGS } from '../../model/track.ts';
import type { SearchAccess } from '../backend.ts';
import type { Endpoint } from './endpoint.ts';
import { knowsTag } from './tags.ts';

/** MPD walks its library up to each window, so pages are large; they still fit its output buffer. */
const SONGS_PER_PAGE = 1000;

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
function mpdFilters(server: Endpoint, query: Query, thorough: boolean): Filter[] {
  if (query.raw) return [Filter.raw(query.raw)];
  if (wantedText(query).some(({ field }) => !knowsTag(server, field))) return [];
  const [longest, ...others] = wantedText(query)
    .filter(({ field }) => field === 'any')
    .sort((a, b) => b.text.length - a.text.length);
  // Asking for one word alone also finds a song with some words in its tags and some in its path.
  const terms = query.terms.filter((term) => !thorough || !others.some((other) => other === term));
  const places = longest ? (['any', 'file'] as const) : (['any'] as const);
  return places.map((bare) => Filter.and(...terms.flatMap((term) => narrowing(term, bare))));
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
