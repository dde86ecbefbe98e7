import { quote } from '../wire/quote.ts';
import type { TagInput, TagName } from './tags.ts';
import { newest } from './version.ts';

/** `any` is every tag but not the file name; `file` is the URI. */
export type FilterTag = TagName | 'any' | 'file';

export interface MatchOptions {
  /** Needs MPD 0.24. Left out, the command decides: `find` minds case and `search` does not. */
  ignoreCase?: boolean | undefined;
}

/** A filter without its methods, as it is after a copy or a trip to a worker. */
interface FilterData {
  readonly expression: string;
  readonly since: string;
  /** The same condition as tag/value pairs, which is all that servers before 0.21 know. */
  readonly pairs?: { readonly match: 'eq' | 'contains'; readonly args: readonly string[] };
  /** What is wrong with it. */
  readonly problem?: string;
}

/**
 * A condition on songs. A bad one is refused by the command that it is given to. Each function of `Filter`
 * is also a method, which gives a narrower filter and leaves this one as it is.
 */
export interface Filter extends FilterData, Omit<typeof Filter, 'not'> {
  /** The opposite of this filter or, given another, this one without what that matches. */
  not(other?: FilterInput): Filter;
}

/** A filter, or an expression in MPD's own syntax, such as `(Artist == "Oda")`. */
export type FilterInput = FilterData | string;

type Subject = FilterTag | TagInput;
type Comparison = (tag: Subject, value: string, options?: MatchOptions) => Filter;

const EXPRESSIONS = '0.21';

/** The prototype of every filter, filled in below. */
const methods = {};

function chainable(data: FilterData): Filter {
  return Object.assign(Object.create(methods), data);
}

function invalid(problem: string): Filter {
  return chainable({ expression: '', since: EXPRESSIONS, problem });
}

function raw(expression: string): Filter {
  return chainable({ expression, since: EXPRESSIONS });
}

export function toFilter(given: FilterInput): Filter {
  if (typeof given !== 'string') {
    return typeof given?.expression === 'string'
      ? chainable(given)
      : invalid("Expected a filter: write Filter.eq('Artist', 'Oda'), or call where({ artist: 'Oda' })");
  }
  if (/[\r\n]/.test(given)) return invalid('A filter cannot hold a line break');
  return /^\(.+\)$/s.test(given.trim())
    ? raw(given.trim())
    : invalid(
        `A filter as text is an expression, as in '(Artist == "Oda")'. Or write Filter.eq('Artist', 'Oda')`,
      );
}

function term(subject: string, value: string, since = EXPRESSIONS): Filter {
  if (typeof value !== 'string') return invalid(`A filter needs text to match, not ${String(value)}`);
  return chainable({ expression: `(${subject} ${quote(value)})`, since });
}

function tagTerm(tag: Subject, operator: string, value: string, since?: string): Filter {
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
    return not ? filter : chainable({ ...filter, pairs: { match, args: [tag, value] } });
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

/** MPD 0.23 cannot read `((A AND B) AND C)`, so a group inside another loses its brackets. */
function ungrouped({ expression }: Filter): string {
  return /^\(\s*(\(.*\))\s*\)$/s.exec(expression)?.[1] ?? expression;
}

/** Songs that meet every condition. MPD has no "or". */
function and(...given: readonly FilterInput[]): Filter {
  const filters = given.filter((filter) => filter !== undefined).map(toFilter);
  const [first = base(''), second] = filters;
  if (!second) return first;
  const match = first.pairs?.match;
  const pairable = match && filters.every(({ pairs }) => pairs?.match === match);
  return (
    filters.find(({ problem }) => problem) ??
    chainable({
      expression: `(${filters.map(ungrouped).join(' AND ')})`,
      since: newest(...filters.map(({ since }) => since)) ?? EXPRESSIONS,
      ...(pairable && { pairs: { match, args: filters.flatMap(({ pairs }) => pairs?.args ?? []) } }),
    })
  );
}

function not(given: FilterInput): Filter {
  const filter = toFilter(given);
  return filter.problem ? filter : chainable({ expression: `(!${filter.expression})`, since: filter.since });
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
  regex: (tag: Subject, pattern: string): Filter => tagTerm(tag, '=~', pattern),
  notRegex: (tag: Subject, pattern: string): Filter => tagTerm(tag, '!~', pattern),
  not,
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
      ? chainable({ expression: `(prio >= ${atLeast})`, since: '0.24' })
      : invalid(`A priority must be a whole number from 0 to 255, not ${atLeast}`),
  /** An expression in MPD's own syntax, with its values already quoted. */
  raw,
};

function addMethod(name: string, method: (this: Filter, ...args: never[]) => Filter): void {
  Object.defineProperty(methods, name, { value: method });
}

for (const [name, build] of Object.entries<(...args: never[]) => Filter>(Filter)) {
  addMethod(name, function (...args): Filter {
    if (name === 'and') return and(this, ...args);
    return name === 'not' && args.length === 0 ? not(this) : and(this, build(...args));
  });
}
// Not in the types, so that only JavaScript gets this far.
addMethod('or', () => invalid(`MPD has no "or": write Filter.regex('Genre', 'Jazz|Soul'), or search twice`));
