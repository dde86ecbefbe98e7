import type { TagName } from '../mpd/index.ts';
import { UsageError } from '../system/usage-error.ts';
import { didYouMean } from '../text/similar.ts';
import { DIRECTIVES, FIELD_NAMES, FIELDS, type Measure, SORT_FIELDS } from './query/fields.ts';
import type { Clause, Order, Query, RangeTerm, Term, TextTerm } from './query/terms.ts';
import { KEPT_TAGS } from './track.ts';
import { wordsOf } from './words.ts';

export type { Query };

/** The words of a phrase are matched as the bits of one integer. */
export const MOST_WORDS = 30;
const MOST_CHARACTERS = 1000;
/** One alternative: a field, a phrase or word, and the bar that ties the next one to it. */
const PIECE = /(?:([a-z_]+):)?(?:"((?:\\.?|[^"\\])*)"?|([^\s|]*))(\|(?=[^\s|]))?/iy;
/** A range is only half typed if one of these makes it right. */
const RANGE_ENDINGS = ['0', '1', '9', '00', '01', '99', '999', 'd', 's'];
const NOTHING: Query = { branches: [[]], terms: [], order: [] };

interface Piece {
  /** As typed. Undefined if it has no field of its own. */
  readonly name: string | undefined;
  readonly value: string;
  readonly quoted: boolean;
  /** It is still being typed. */
  readonly unfinished: boolean;
}

function rangeTerm(measure: Measure, { value, unfinished }: Piece, negated: boolean): RangeTerm[] {
  const { name, expects, examples } = measure;
  const read = (ending: string): readonly number[] => measure.range(value.toLowerCase() + ending) ?? [];
  const isRight = ([low = 1, high = 0]: readonly number[]): boolean => low <= high;
  const [low, high] = read('');
  if (low !== undefined && high !== undefined && low <= high)
    return [{ kind: 'range', measure, negated, low, high }];
  if (unfinished && (value === '-' || RANGE_ENDINGS.map(read).some(isRight))) return [];
  if (low !== undefined) throw new UsageError(`${name}:${value} runs backwards: put the lower end first`);
  const tries = examples.map((example) => `${name}:${example}`);
  throw new UsageError(
    `"${value}" is not ${expects}: try ${tries.slice(0, -1).join(', ')} or ${tries.at(-1)}`,
  );
}

function readOrder({ value, unfinished }: Piece): Order[] {
  const known = [...SORT_FIELDS.keys()];
  return value.split(',').flatMap((word, index, words) => {
    const name = word.replace(/^-/, '').toLowerCase();
    const by = SORT_FIELDS.get(name === 'duration' ? 'time' : name);
    if (by) return { by, descending: word.startsWith('-') };
    if (unfinished && index === words.length - 1 && known.some((key) => key.startsWith(name))) return [];
    if (name === '') throw new UsageError(`sort:${value} lacks a key: try sort:artist,-year`);
    throw new UsageError(`Cannot sort by "${name}"${didYouMean(name, known)}`);
  });
}

class Parser {
  readonly #line: string;
  readonly #typing: boolean;
  readonly #inList: boolean;
  readonly #branches: Clause[][] = [[]];
  readonly #order: Order[] = [];
  #limit: number | undefined;
  #doubt: string | undefined;
  #at = 0;

  constructor(line: string, typing: boolean, inList: boolean) {
    this.#line = line;
    this.#typing = typing;
    this.#inList = inList;
  }

  read(): Query {
    const line = this.#line;
    let bar: number | undefined;
    while (this.#at < line.length) {
      if (line[this.#at] === ' ') this.#at++;
      else if (line[this.#at] === '|') {
        bar = ++this.#at;
        this.#requireBranch(bar, 'before');
        this.#branches.push([]);
      } else this.#readWord();
    }
    if (bar && !this.#typing) this.#requireBranch(bar, 'after');
    const branches = this.#branches.filter((clauses, index) => index === 0 || clauses.length > 0);
    const terms = branches.flat(2);
    if (terms.length > MOST_WORDS) throw new UsageError(`A search can have at most ${MOST_WORDS} words`);
    // Here the matches of the rest would hide the mistake.
    if (this.#doubt && branches.length > 1) throw new UsageError(this.#doubt);
    return { branches, terms, order: this.#order, limit: this.#limit, doubt: this.#doubt };
  }

  #requireBranch(column: number, side: string): void {
    if (this.#branches.at(-1)?.length === 0)
      throw new UsageError(
        `The | in column ${column} needs a word ${side} it; to search for one, use quotes`,
      );
  }

  /** The text up to the next space. An alternative without a field has that of the one before. */
  #readWord(): void {
    const negated = this.#line[this.#at] === '-';
    if (negated) this.#at++;
    const pieces = this.#readPieces();
    let name: string | undefined;
    const terms = pieces.flatMap((piece) => {
      name = piece.name ?? name;
      return this.#termsOf({ ...piece, name }, negated, !negated && pieces.length === 1);
    });
    const clauses = negated ? terms.map((term) => [term]) : terms.length > 0 ? [terms] : [];
    this.#branches.at(-1)?.push(...clauses);
  }

  #readPieces(): Piece[] {
    PIECE.lastIndex = this.#at;
    const [all, name, phrase, word = '', bar] = PIECE.exec(this.#line) as RegExpExecArray;
    this.#at += all.length;
    const piece: Piece = {
      name,
      value: phrase?.replace(/\\(["\\])/g, '$1') ?? word,
      quoted: phrase !== undefined,
      unfinished: this.#typing && this.#at >= this.#line.length,
    };
    return bar ? [piece, ...this.#readPieces()] : [piece];
  }

  /** No term, or one. `isAlone`: it is neither negated nor one of several alternatives. */
  #termsOf(piece: Piece, negated: boolean, isAlone: boolean): Term[] {
    const { name, value, quoted, unfinished } = piece;
    if (name === undefined) return this.#textTerm('any', value, negated, quoted);
    const key = name.toLowerCase();
    const field = FIELDS.get(key);
    if (!field && !DIRECTIVES.has(key)) {
      // As in the title "Live: 1975".
      if (value === '') return this.#textTerm('any', this.#inList ? `${name}:` : name, negated, false);
      this.#doubt = `There is no tag "${name}"${didYouMean(key, FIELD_NAMES) || '; to search for a colon, use quotes'}`;
      if (!isAlone) throw new UsageError(this.#doubt);
      this.#doubt = this.#doubt.replace(/; to search.*/, ', and nothing matches it as text');
      return this.#textTerm('any', `${name}:${value}`, negated, quoted);
    }
    if (value === '') {
      if (unfinished) return [];
      throw new UsageError(`"${name}:" needs a value right after the colon; to search for it, use quotes`);
    }
    if (typeof field === 'string') return this.#textTerm(field, value, negated, quoted);
    if (field) return rangeTerm(field, piece, negated);
    if (!isAlone) throw new UsageError(`"${name}:" takes no - before it and no |`);
    if (key === 'sort') this.#order.push(...readOrder(piece));
    else if (/^0*[1-9]\d*$/.test(value)) this.#limit = Number(value);
    else throw new UsageError(`"${value}" is not a number of songs: try limit:20`);
    return [];
  }

  #textTerm(field: TextTerm['field'], text: string, negated: boolean, quoted: boolean): TextTerm[] {
    const words = wordsOf(text);
    if (words.length > MOST_WORDS) throw new UsageError(`A phrase can have at most ${MOST_WORDS} words`);
    // The index has no dots or slashes, but the rows of a list do.
    const counts = words.length > 0 || (this.#inList && text.trim() !== '');
    return counts ? [{ kind: 'text', negated, field, text, words, quoted }] : [];
  }
}

function rawQuery(raw: string, typing: boolean): Query {
  const outsideQuotes = raw.replace(/(["'])(?:\\.?|(?!\1)[^\\])*\1?/g, '');
  if (outsideQuotes.split('(').length <= outsideQuotes.split(')').length) return { ...NOTHING, raw };
  if (typing) return NOTHING;
  throw new UsageError('The filter lacks a closing quote or ")". A whole one is (artist == "Name")');
}

function oneLine(typed: string): string {
  if (typed.length > MOST_CHARACTERS)
    throw new UsageError(`A search can have at most ${MOST_CHARACTERS} characters`);
  return typed.replace(/[\s\0]/g, ' ');
}

/** Throws a `UsageError` that says what is wrong. While `typing`, an end that may yet become right is let be. */
export function parseQuery(typed: string, typing = false): Query {
  const line = oneLine(typed);
  return /^ *\(/.test(line) ? rawQuery(line.trim(), typing) : new Parser(line, typing, false).read();
}

/** Like `parseQuery`, for the rows of a list. A bracket is text here, as in `(live)`. */
export function parseListQuery(typed: string, typing = false): Query {
  const line = oneLine(typed);
  if (/^ *\([(! ]*[\w-]+ +(?:[=!][=~]|contains|starts_with) +["']/.test(line))
    throw new UsageError("MPD's own filters work only in Search: try artist:name");
  const query = new Parser(line, typing, true).read();
  const [tag] = unindexedTags(query);
  if (tag) throw new UsageError(`Lists leave out ${tag.toLowerCase()}:, so it works only in Search`);
  return query;
}

/**
 * The line without its last word, if that may be on its way to something else: the start of a field's name, or a
 * range that lacks its end. Such a word that matches nothing is let be while it is typed.
 */
export function withoutOpenEnd(line: string): string | undefined {
  const found = /(?<=^|[\s|]|^-|\s-)([a-z]{2,})(:\S*[^\s+])?$/i.exec(line);
  const name = found?.[1]?.toLowerCase();
  if (!found || !name) return undefined;
  const isOpen = found[2]
    ? typeof FIELDS.get(name) === 'object'
    : FIELD_NAMES.some((field) => field.startsWith(name));
  return isOpen ? line.slice(0, found.index) : undefined;
}

/** The text that a song must or may have, as opposed to what it must lack. */
export function wantedText({ terms }: Pick<Query, 'terms'>): TextTerm[] {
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
