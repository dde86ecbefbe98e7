import { UsageError } from '../system/usage-error.ts';

/** A row by its number, or as the cursor's or the last, and a distance from there. */
export interface Place {
  readonly base: number | '.' | '$';
  readonly offset: number;
}

export interface Span {
  readonly from: Place;
  readonly to: Place;
}

/** Names rows of a list. Without spans, it starts from all that the filter shows. */
export interface Address {
  /** As it was typed. */
  readonly text: string;
  readonly spans: readonly Span[];
  readonly query?: { readonly text: string; readonly inverse: boolean; readonly isOpen?: boolean };
}

const PLACE = /^(\d+|\.|\$)?((?:[+-]\d*)*)/;
const QUERY = /^([gv])\/((?:\\\/|[^/])*)(\/?)/;

function splitPlace(text: string): [Place | undefined, string] {
  const [whole = '', base = '.', steps = ''] = PLACE.exec(text) ?? [];
  if (whole === '') return [undefined, text];
  const offset = (steps.match(/[+-]\d*/g) ?? []).reduce(
    (sum, step) => sum + Number(step.length > 1 ? step : `${step}1`),
    0,
  );
  if (/\d{10}/.test(whole)) throw new UsageError(`"${whole}" is too large for a row`);
  if (Number(base) === 0) throw new UsageError(`There is no row ${base}: rows start at 1`);
  return [{ base: base === '.' || base === '$' ? base : Number(base), offset }, text.slice(whole.length)];
}

export function parsePlace(text: string): Place {
  const [place, rest] = splitPlace(text);
  if (place && rest === '') return place;
  throw new UsageError(`"${text}" is not a row: write 12, $ for the last, or +3 from the cursor`);
}

function splitSpans(text: string): [Span[], string] {
  if (text.startsWith('%')) return [[], text.slice(1)];
  const [from, rest] = splitPlace(text);
  const [comma] = /^\s*,\s*/.exec(rest) ?? [];
  if (!comma) return [from ? [{ from, to: from }] : [], rest];
  if (!from) throw new UsageError('A row is missing before the ","; write 10,20 or .,$');
  const [to, after] = splitPlace(rest.slice(comma.length));
  const typed = text.slice(0, text.length - after.length).trim();
  if (!to) throw new UsageError(`A row is missing after "${typed}"; write 10,20 or .,$`);
  return [[{ from, to }], after];
}

/** Parts a line into its address, if it has one, and the rest. While `typing`, a query need not be closed. */
export function splitAddress(typed: string, typing = false): [Address | undefined, string] {
  const line = typed.trimStart();
  const [spans, afterSpans] = splitSpans(line);
  const [whole, letter, query = '', closing] = QUERY.exec(afterSpans.trimStart()) ?? [];
  const rest = whole ? afterSpans.trimStart().slice(whole.length) : afterSpans;
  const text = line.slice(0, line.length - rest.length);
  if (text === '') return [undefined, typed];
  if (whole && !closing && !typing) throw new UsageError(`The query in "${whole}" needs a closing /`);
  if (whole && closing && query.trim() === '') throw new UsageError(`The query in "${whole}" is empty`);
  const [stray] = /^[^\sa-z]\S*/i.exec(rest) ?? [];
  if (stray) {
    const advice = whole ? 'a slash in a query is written \\/' : 'write 10,20 or .,$';
    throw new UsageError(`Unexpected "${stray}" after "${text}"; ${advice}`);
  }
  const wanted = { text: query.replaceAll('\\/', '/'), inverse: letter === 'v', isOpen: !closing };
  return [{ text, spans, ...(whole && { query: wanted }) }, rest];
}

/** The shell's way to name rows: `1-3,7,10-`. */
export function parseRowList(text: string): Span[] {
  return text.split(',').map((part) => {
    const [, first, dash, last] = /^\s*(\d+)(-?)(\d*)\s*$/.exec(part) ?? [];
    if (!first) throw new UsageError(`"${part}" is not a row or a range: write --rows 1-3,7 or --rows 5-`);
    return { from: parsePlace(first), to: parsePlace(dash ? last || '$' : first) };
  });
}
