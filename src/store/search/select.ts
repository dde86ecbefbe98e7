import { UsageError } from '../../text/usage-error.ts';
import { eachStep, type Steps, withBreaks } from '../../threads/stepwise.ts';
import type { SongItem } from '../model/items.ts';
import { parseQuery, type Term } from '../model/query.ts';
import { FILTERED_TAGS, type Track, tagText, titleOf, yearOf } from '../model/track.ts';
import { filterable } from '../model/words.ts';
import type { Ratings, Scores } from '../stickers/ratings.ts';

function holds(term: Term, track: Track, ratings: Scores): boolean {
  if (term.kind !== 'text') {
    const value = term.kind === 'year' ? Number(yearOf(track)) : (ratings.get(track.file) ?? 0) >> 1;
    return value >= term.low && value <= term.high;
  }
  const { field, words } = term;
  const texts =
    field === 'any'
      ? [titleOf(track), ...FILTERED_TAGS.map((tag) => tagText(track, tag))]
      : [field === 'file' ? track.file : tagText(track, field)];
  return filterable(texts.join('\n')).includes(words.join(' '));
}

function* selecting<T extends SongItem>(
  terms: readonly Term[],
  songs: readonly T[],
  ratings: Scores,
): Steps<T[]> {
  const found: T[] = [];
  yield* eachStep(songs.length, (index) => {
    const song = songs[index] as T;
    if (terms.every((term) => holds(term, song.track, ratings) !== term.negated)) found.push(song);
  });
  return found;
}

/** Those of a list's songs that a query matches. Throws a `UsageError` for a bad or empty one. */
export function selectSongs<T extends SongItem>(
  { ratings }: { readonly ratings: Ratings },
  line: string,
  songs: readonly T[],
): T[] | Promise<T[]> {
  const { terms } = parseQuery(line);
  if (terms.length === 0) throw new UsageError('There is nothing to search for');
  if (!terms.some(({ kind }) => kind === 'rating')) return withBreaks(selecting(terms, songs, new Map()));
  return ratings.fetch().then((scores) => withBreaks(selecting(terms, songs, scores)));
}
