import { quote } from '../wire/quote.ts';
import type { TagName } from './tags.ts';
import { newest } from './version.ts';

/** `any` is every tag but not the file name; `file` is the URI. */
export type FilterTag = TagName | 'any' | 'file';

export interface MatchOptions {
  /** Needs MPD 0.24. Left out, the command decides: `find` minds case and `search` does not. */
  ignoreCase?: boolean | undefined;
}

/** A condition on songs. A bad one is refused by the command that it is given to. */
export interface Filter {
  readonly expression: string;
  readonly since: string;
  /** The same condition as tag/value pairs, which is all that servers before 0.21 know. */
  readonly pairs?: { readonly match: 'eq' | 'contains'; readonly args: readonly string[] };
  /** What is wrong with it. */
  readonly problem?: string;
}

type Comparison = (tag: FilterTag, value: string, options?: MatchOptions) => Filter;

const EXPRESSIONS = '0.21';

function invalid(problem: string): Filter {
  return { expression: '', since: EXPRESSIONS, problem };
}

function term(subject: string, value: string, since = EXPRESSIONS): Filter {
  if (typeof value !== 'string') return invalid(`A filter needs text to match, not ${String(value)}`);
  return { expression: `(${subject} ${quote(value)})`, since };
}

function tagTerm(tag: FilterTag, operator: string, value: string, since?: string): Filter {
  // The tag is the one part of an expression that cannot be quoted.
  return /^[A-Za-z][\w-]*$/.test(tag)
    ? term(`${tag} ${operator}`, value, since)
    : invalid(`"${tag}" is not a tag`);
}

function comparison(match: 'eq' | 'contains' | 'starts_with', not: '' | '!'): Comparison {
  return (tag, value, { ignoreCase } = {}) => {
    if (ignoreCase !== undefined)
      return tagTerm(tag, `${not}${match}_${ignoreCase ? 'ci' : 'cs'}`, value, '0.24');
    if (match === 'starts_with') return tagTerm(tag, not + match, value, '0.24');
    const filter = tagTerm(tag, match === 'eq' ? `${not || '='}=` : not + match, value);
    return not ? filter : { ...filter, pairs: { match, args: [tag, value] } };
  };
}

function timeTerm(subject: string, time: Date, since?: string): Filter {
  if (!(time instanceof Date) || Number.isNaN(time.getTime()))
    return invalid(`${subject} needs a valid date`);
  return term(subject, time.toISOString().replace(/\.\d+Z$/, 'Z'), since);
}

/** Songs under a directory. The empty path is the whole library. */
function base(directory: string): Filter {
  return term('base', directory);
}

/** Songs that meet every condition. MPD has no "or". */
function and(...filters: readonly Filter[]): Filter {
  const [first = base(''), second] = filters;
  if (!second) return first;
  const match = first.pairs?.match;
  const pairable = match && filters.every(({ pairs }) => pairs?.match === match);
  return (
    filters.find(({ problem }) => problem) ?? {
      expression: `(${filters.map(({ expression }) => expression).join(' AND ')})`,
      since: newest(...filters.map(({ since }) => since)) ?? EXPRESSIONS,
      ...(pairable && { pairs: { match, args: filters.flatMap(({ pairs }) => pairs?.args ?? []) } }),
    }
  );
}

export const Filter = {
  eq: comparison('eq', ''),
  notEq: comparison('eq', '!'),
  contains: comparison('contains', ''),
  notContains: comparison('contains', '!'),
  /** Needs MPD 0.24. */
  startsWith: comparison('starts_with', ''),
  notStartsWith: comparison('starts_with', '!'),
  /** A Perl-compatible pattern, on servers built with support for them. */
  regex: (tag: FilterTag, pattern: string): Filter => tagTerm(tag, '=~', pattern),
  notRegex: (tag: FilterTag, pattern: string): Filter => tagTerm(tag, '!~', pattern),
  not: (filter: Filter): Filter =>
    filter.problem ? filter : { expression: `(!${filter.expression})`, since: filter.since },
  and,
  base,
  modifiedSince: (time: Date): Filter => timeTerm('modified-since', time),
  /** Needs MPD 0.24. */
  addedSince: (time: Date): Filter => timeTerm('added-since', time, '0.24'),
  /** `rate:bits:channels`, where any part may be `*`. */
  audioFormat: (format: string): Filter => term(`AudioFormat ${/\*/.test(format) ? '=~' : '=='}`, format),
  /** Queue entries with at least this priority. Needs MPD 0.24. */
  priority: (atLeast: number): Filter =>
    Number.isInteger(atLeast) && atLeast >= 0 && atLeast <= 255
      ? { expression: `(prio >= ${atLeast})`, since: '0.24' }
      : invalid(`A priority must be a whole number from 0 to 255, not ${atLeast}`),
  /** An expression in MPD's own syntax, with its values already quoted. */
  raw: (expression: string): Filter => ({ expression, since: EXPRESSIONS }),
};
