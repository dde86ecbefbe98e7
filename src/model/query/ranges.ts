/** The lowest and highest number that count. Each reader gives undefined for a text that it does not understand. */
export type Range = readonly [low: number, high: number];

const UNBOUNDED = Number.POSITIVE_INFINITY;

/** `a`, `a-b`, `a+` or `-b`. An open end is empty. */
function ends(value: string, end: RegExp): [string, string] | undefined {
  const [low = '', high = low, extra] = value.replace(/\+$/, '-').split('-');
  const valid =
    extra === undefined && low + high !== '' && [low, high].every((text) => !text || end.test(text));
  return valid ? [low, high] : undefined;
}

/** The start of a year stands for all that begin so, which keeps a half-typed one meaningful. */
export function years(value: string): Range | undefined {
  const found = ends(value.replace(/(?<=\d{3})0s/g, ''), /^\d{1,4}$/);
  return found && [Math.max(1, Number(found[0].padEnd(4, '0'))), Number(found[1].padEnd(4, '9'))];
}

/** Of a rating from 0 to 10. A half star does not count. */
export function stars(value: string): Range | undefined {
  const found = ends(value, /^[0-5]$/);
  return found && [2 * Number(found[0]), 2 * Number(found[1] || 5) + 1];
}

export function amounts(value: string): Range | undefined {
  const found = ends(value, /^\d+$/);
  return found && [Number(found[0]), found[1] ? Number(found[1]) : UNBOUNDED];
}

const LENGTH = /^(?:\d+(?::[0-5]\d){0,2}|(?:\d+h)?(?:\d+m)?(?:\d+s)?)$/;
const UNIT_SECONDS: Readonly<Record<string, number>> = { h: 3600, m: 60, s: 1 };

/** The seconds, and those of its smallest unit. A bare number is minutes. */
function length(text: string): [seconds: number, unit: number] {
  if (text.includes(':')) return [text.split(':').reduce((sum, part) => sum * 60 + Number(part), 0), 1];
  let [seconds, unit] = [0, 1];
  for (const [, amount, letter = 'm'] of text.matchAll(/(\d+)([hms])?/g)) {
    unit = UNIT_SECONDS[letter] as number;
    seconds += Number(amount) * unit;
  }
  return [seconds, unit];
}

/** Of whole seconds. Alone, `3m` is 3:00 to 3:59. */
export function lengths(value: string): Range | undefined {
  const found = ends(value, LENGTH);
  if (!found) return undefined;
  const [low, unit] = length(found[0]);
  if (found[0] === value) return [low, low + unit - 1];
  return [low, found[1] ? length(found[1])[0] : UNBOUNDED];
}

const DAY = 86_400;
const AGE_SECONDS: Readonly<Record<string, number>> = {
  h: 3600,
  d: DAY,
  w: 7 * DAY,
  m: 30 * DAY,
  y: 365 * DAY,
};
const DATE = String.raw`([1-9]\d{3}(?:-\d\d){0,2})(?!\d)`;
const DATES = new RegExp(`^(?:${DATE})?(?:(\\+)|(-)(?:${DATE})?)?$`);

/** The first and last second of a year, month or day, in local time. */
function period(text: string): Range | undefined {
  const parts = text.split('-').map(Number);
  const startOf = ([year = 0, month = 1, day = 1]: readonly number[]): Date => new Date(year, month - 1, day);
  const [start, next] = [startOf(parts), startOf(parts.with(-1, (parts.at(-1) as number) + 1))];
  const exists = start.getMonth() + 1 === (parts[1] ?? 1) && start.getDate() === (parts[2] ?? 1);
  return exists ? [start.getTime() / 1000, next.getTime() / 1000 - 1] : undefined;
}

/** Of seconds since 1970. An age such as `7d` reaches from then on. */
export function moments(value: string): Range | undefined {
  const [, amount, unit] = /^(\d+)([hdwmy])$/.exec(value) ?? [];
  if (unit)
    return [Math.floor(Date.now() / 1000) - Number(amount) * (AGE_SECONDS[unit] as number), UNBOUNDED];
  const [, first, plus, dash, last = plus || dash ? undefined : first] = DATES.exec(value) ?? [];
  if (!first && !last) return undefined;
  const [low, high] = [first ? period(first)?.[0] : 0, last ? period(last)?.[1] : UNBOUNDED];
  return low === undefined || high === undefined ? undefined : [low, high];
}
