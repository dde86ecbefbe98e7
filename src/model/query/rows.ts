import type { TagName } from '../../mpd/index.ts';
import { eachStep, type Steps, withoutBreaks } from '../../system/stepwise.ts';
import { UsageError } from '../../system/usage-error.ts';
import { fold } from '../../text/fold.ts';
import type { GroupItem, Item, LineItem, SongItem } from '../items.ts';
import { leading } from '../orders.ts';
import {
  FILTERED_TAGS,
  isListed,
  ordinal,
  readablePath,
  type Tags,
  type Track,
  tagValues,
  titleOf,
  UNLOADED,
} from '../track.ts';
import { filterable, literal, readingsOf } from '../words.ts';
import type { Stickers } from './fields.ts';
import { type Query, rangeTest, sortKeysOf, type Term, type TextTerm } from './terms.ts';

type Test<T> = (subject: T) => boolean;

const foldedTags = new WeakMap<Tags, string>();

function commonText(tags: Tags): string {
  let text = foldedTags.get(tags);
  if (text === undefined) {
    text = filterable(FILTERED_TAGS.flatMap((name) => tags[name] ?? []).join('\n'));
    foldedTags.set(tags, text);
  }
  return text;
}

/** Each word of a query asks for the same title in turn. */
const latest = { track: UNLOADED, title: '' };

function titleText(track: Track): string {
  if (track !== latest.track) {
    latest.track = track;
    latest.title = filterable(titleOf(track));
  }
  return latest.title;
}

/** A plain word is a substring. Anything else is read as Search reads it: dots and slashes part words. */
function readingsFor({ field, text, words, quoted }: TextTerm): (readonly string[])[] {
  if ((field === 'any' && !quoted) || words.length === 0) return [[fold(text)]];
  return quoted ? [words] : readingsOf(text);
}

function patternOf(readings: readonly (readonly string[])[]): RegExp {
  return new RegExp(readings.map((words) => words.map(literal).join('[ \\t./_]+')).join('|'));
}

/** Songs share the arrays of their values, so each is read once. */
function tagTest(tag: TagName, pattern: RegExp): Test<Track> {
  const verdicts = new Map<readonly string[], boolean>();
  return (track) => {
    const values = tagValues(track, tag);
    if (values.length === 0) return false;
    let verdict = verdicts.get(values);
    if (verdict === undefined) {
      verdict = pattern.test(filterable(values.join('\n')));
      verdicts.set(values, verdict);
    }
    return verdict;
  };
}

function textTest(term: TextTerm): Test<Track> {
  const { field, text } = term;
  const readings = readingsFor(term);
  const pattern = patternOf(readings);
  if (field === 'file') return ({ file }) => pattern.test(fold(readablePath(file)));
  if (field === 'Track' || field === 'Disc') {
    // `track:1` does not mean 10 to 19.
    const wanted = ordinal(text) ?? fold(text);
    return (track) => {
      const [value = ''] = tagValues(track, field);
      return (ordinal(value) ?? fold(value)) === wanted;
    };
  }
  if (field === 'Artist') {
    const [own, ofAlbum] = [tagTest(field, pattern), tagTest('AlbumArtist', pattern)];
    return (track) => own(track) || ofAlbum(track);
  }
  if (field !== 'any' && field !== 'Title') return tagTest(field, pattern);
  const isTitle = field === 'Title';
  return (track) => {
    if (isListed(track)) return track.holds(pattern, isTitle);
    return (!isTitle && pattern.test(commonText(track.common))) || pattern.test(titleText(track));
  };
}

/** A row that is no song has only what it shows, so a field is looked for in all of that. */
function labelTest(term: Term): Test<GroupItem | LineItem> {
  const textOf = (row: GroupItem | LineItem): string =>
    filterable([row.label, row.detail, row.kind === 'line' ? row.note : ''].join('\n'));
  if (term.kind === 'text') {
    const pattern = patternOf(readingsFor(term));
    return (row) => pattern.test(textOf(row));
  }
  const isWithin = (year: string): boolean => Number(year) >= term.low && Number(year) <= term.high;
  return (row) => term.measure.name === 'year' && (textOf(row).match(/\b\d{4}\b/g) ?? []).some(isWithin);
}

function rowTest(term: Term, stickers: Stickers): Test<Item> {
  const [song, other] = [term.kind === 'text' ? textTest(term) : rangeTest(term, stickers), labelTest(term)];
  return (row) => (row.kind === 'song' ? song(row.track) : other(row)) !== term.negated;
}

function allOf(tests: readonly Test<Item>[]): Test<Item> {
  return tests.length === 1 ? (tests[0] as Test<Item>) : (row) => tests.every((test) => test(row));
}

function oneOf(tests: readonly Test<Item>[]): Test<Item> {
  return tests.length === 1 ? (tests[0] as Test<Item>) : (row) => tests.some((test) => test(row));
}

/** The rows that the terms match, in their order. A song whose tags have not arrived matches none. */
export function* matchingRows<T extends Item>(
  query: Query,
  rows: readonly T[],
  stickers: Stickers,
): Steps<T[]> {
  const matches = oneOf(
    query.branches.map((clauses) =>
      allOf(clauses.map((clause) => oneOf(clause.map((term) => rowTest(term, stickers))))),
    ),
  );
  const found: T[] = [];
  const unloaded = UNLOADED;
  yield* eachStep(rows.length, (index) => {
    const row = rows[index] as T;
    if ((row as SongItem).track !== unloaded && matches(row)) found.push(row);
  });
  latest.track = unloaded;
  if (found.length === 0 && query.doubt) throw new UsageError(query.doubt);
  return found;
}

/** The matches that `limit:` keeps, in the order that they had. `sort:` only says which, and then they are songs. */
export function* findingRows<T extends Item>(
  query: Query,
  rows: readonly T[],
  stickers: Stickers,
): Steps<T[]> {
  const matches = yield* matchingRows(query, rows, stickers);
  const { limit = matches.length, order } = query;
  if (limit >= matches.length) return matches;
  if (order.length === 0) return matches.slice(0, limit);
  const songs = matches.filter((row): row is T & SongItem => row.kind === 'song');
  return yield* leading(songs, sortKeysOf(query, stickers), limit);
}

export function foundRows<T extends Item>(query: Query, rows: readonly T[], stickers: Stickers): T[] {
  return withoutBreaks(findingRows(query, rows, stickers));
}
