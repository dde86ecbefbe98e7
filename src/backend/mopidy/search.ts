import { type Query, type Term, waysToMatch } from '../../model/query/terms.ts';
import { wantedText } from '../../model/query.ts';
import type { MpdCommands, Song } from '../../mpd/index.ts';
import { Filter } from '../../mpd/index.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { SearchAccess } from '../backend.ts';
import { MOST_FOUND } from './find.ts';

const MOPIDY_TAGS = ['Artist', 'AlbumArtist', 'Album', 'Title', 'Genre', 'Composer', 'Performer', 'Comment'];

/** Mopidy's own library matches whole words, or their starts if they end in `*`; other backends lack the `*`. */
function filtersFor(terms: readonly Term[]): Filter[] {
  const words = wantedText({ terms }).flatMap(({ field, text }) =>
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

function mopidyFilters(query: Query): Filter[] {
  if (query.raw) throw new UsageError('This server is too old for filters: search with words instead');
  return waysToMatch(query).flatMap(filtersFor);
}

/** Mopidy lists matching artists and albums as if they were songs. */
function isSong({ duration, tags }: Song): boolean {
  return Boolean(duration) || !/^(Album|Artist): /.test(tags.Title?.[0] ?? '');
}

/** Searches by tags and words, without filters or pages. */
export function mopidySearch(mpd: MpdCommands): SearchAccess {
  const search = (query: Query): Promise<Song[][]> =>
    Promise.all(mopidyFilters(query).map(async (filter) => (await mpd.search(filter)).filter(isSong)));
  return {
    isComplete: false,
    async firstPages(query): Promise<{ pages: Song[][]; cutShort: boolean }> {
      const pages = await search(query);
      // It stops there, and does not say so.
      return { pages, cutShort: pages.some(({ length }) => length === MOST_FOUND) };
    },
    async *allPages(query): AsyncGenerator<Song[]> {
      yield* await search(query);
    },
    libraryPages(): never {
      throw new Error('This server cannot list its library');
    },
  };
}
