import { TAG_NAMES, type TagName } from '../../mpd/index.ts';
import { didYouMean } from '../../text/similar.ts';
import { UsageError } from '../../text/usage-error.ts';
import { KEPT_TAGS } from './track.ts';
import { wordsOf } from './words.ts';

export interface TextTerm {
  readonly kind: 'text';
  readonly negated: boolean;
  /** `any` is the people, album, work, title and path. */
  readonly field: TagName | 'file' | 'any';
  readonly text: string;
  /** Folded. Several must follow one another. */
  readonly words: readonly string[];
  readonly quoted: boolean;
}

export interface RangeTerm {
  readonly kind: 'year' | 'rating';
  readonly negated: boolean;
  readonly low: number;
  readonly high: number;
}

export type Term = TextTerm | RangeTerm;

export interface Query {
  /** A filter in MPD's own syntax. There are no terms then. */
  readonly raw?: string;
  readonly terms: readonly Term[];
}

/** The words of a phrase are matched as the bits of one integer. */
export const MOST_WORDS = 30;
const MOST_CHARACTERS = 1000;
const FIELDS = new Map<string, TagName | 'file'>([
  ...TAG_NAMES.map((name) => [name.toLowerCase(), name] as const),
  ['file', 'file'],
]);
const TOKEN = /(-?)(?:([a-z_]+):)?(?:"((?:\\.?|[^"\\])*)"?|(\S*))/giy;

function bounds(value: string, bound: RegExp): [string, string] | undefined {
  const [low = '', high = low, extra] = value.replace(/\+$/, '-').split('-');
  const valid =
    extra === undefined && low + high !== '' && [low, high].every((end) => !end || bound.test(end));
  return valid ? [low, high] : undefined;
}

/** The start of a year stands for all that begin so, which keeps a half-typed one meaningful. */
function years(value: string): [number, number] {
  const ends = bounds(value.replace(/(?<=\d{3})0s/g, ''), /^\d{1,4}$/);
  if (!ends) throw new UsageError(`"${value}" is not a year: try year:1994, year:1990-1999 or year:2010+`);
  return [Math.max(1, Number(ends[0].padEnd(4, '0'))), Number(ends[1].padEnd(4, '9'))];
}

function stars(value: string): [number, number] {
  const ends = bounds(value, /^[0-5]$/);
  if (!ends) throw new UsageError(`"${value}" is not 0 to 5 stars: try rating:5, rating:4+ or rating:1-3`);
  return [Number(ends[0]), Number(ends[1] || 5)];
}

function rangeTerm(kind: RangeTerm['kind'], value: string, negated: boolean): RangeTerm {
  const [low, high] = kind === 'year' ? years(value) : stars(value);
  if (low > high) throw new UsageError(`${kind}:${value} runs backwards: put the lower end first`);
  return { kind, negated, low, high };
}

function textTerm(field: TextTerm['field'], text: string, negated: boolean, quoted: boolean): TextTerm[] {
  const words = wordsOf(text);
  if (words.length > MOST_WORDS) throw new UsageError(`A phrase can have at most ${MOST_WORDS} words`);
  return words.length > 0 ? [{ kind: 'text', negated, field, text, words, quoted }] : [];
}

/** No term, or one. `unfinished` is true of the token that is still being typed. */
function readToken([, minus, name, phrase, word = '']: RegExpExecArray, unfinished: boolean): Term[] {
  const negated = minus === '-';
  const quoted = phrase !== undefined;
  const value = phrase?.replace(/\\(["\\])/g, '$1') ?? word;
  if (name === undefined) return textTerm('any', value, negated, quoted);
  const key = name.toLowerCase();
  const field = FIELDS.get(key);
  const range = key === 'year' || key === 'rating' ? key : undefined;
  if (!field && !range) {
    // As in the title "Live: 1975".
    if (value === '') return textTerm('any', name, negated, false);
    const hint = didYouMean(key, [...FIELDS.keys(), 'year', 'rating']);
    throw new UsageError(`There is no tag "${name}"${hint || '; to search for a colon, use quotes'}`);
  }
  if (value === '' || (range && value === '-')) {
    if (unfinished) return [];
    throw new UsageError(`"${name}:" needs a value right after the colon`);
  }
  return range ? [rangeTerm(range, value, negated)] : textTerm(field ?? 'any', value, negated, quoted);
}

function rawQuery(raw: string, typing: boolean): Query {
  const outsideQuotes = raw.replace(/(["'])(?:\\.?|(?!\1)[^\\])*\1?/g, '');
  if (outsideQuotes.split('(').length <= outsideQuotes.split(')').length) return { raw, terms: [] };
  if (typing) return { terms: [] };
  throw new UsageError('The filter lacks a closing quote or ")". A whole one is (artist == "Name")');
}

/** Throws a `UsageError` that says what is wrong. While `typing`, an end that may yet become right is let be. */
export function parseQuery(typed: string, typing = false): Query {
  if (typed.length > MOST_CHARACTERS)
    throw new UsageError(`A search can have at most ${MOST_CHARACTERS} characters`);
  const line = typed.replace(/[\s\0]/g, ' ').trimStart();
  if (line.startsWith('(')) return rawQuery(line.trimEnd(), typing);
  const terms: Term[] = [];
  for (let at = 0; at < line.length; ) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(line) as RegExpExecArray;
    at += token[0].length || 1;
    terms.push(...readToken(token, typing && at >= line.length));
  }
  if (terms.length > MOST_WORDS) throw new UsageError(`A search can have at most ${MOST_WORDS} words`);
  return { terms };
}

/** The text that a song must have, as opposed to what it must lack. */
export function wantedText({ terms }: Query): TextTerm[] {
  return terms.filter((term): term is TextTerm => term.kind === 'text' && !term.negated);
}

/** The tags that a query names and that lists, and so the index, leave out. */
export function unindexedTags({ terms }: Query): TagName[] {
  return terms.flatMap((term) =>
    term.kind !== 'text' || term.field === 'any' || term.field === 'file' || KEPT_TAGS.includes(term.field)
      ? []
      : [term.field],
  );
}
