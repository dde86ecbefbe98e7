import { UsageError } from '../system/usage-error.ts';
import { didYouMean } from '../text/similar.ts';

export function wholeNumber(text: string, what: string, low: number, high: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= low && value <= high) return value;
  throw new UsageError(`"${text}" is not ${what}: give a whole number from ${low} to ${high}`);
}

export function rowCount(text = '1'): number {
  return wholeNumber(text, 'a count', 1, 9_999_999);
}

/** Makes a command take a count, typed before its key or after its name. */
export const COUNTED = {
  args: [{ name: 'N', optional: true, check: rowCount }],
  countable: true,
} as const;

/** Splits `+5` into a direction and `5`. The direction is 0 when there is no sign. */
export function signed(text: string): [-1 | 0 | 1, string] {
  const direction = text.startsWith('+') ? 1 : text.startsWith('-') ? -1 : 0;
  return [direction, text.slice(Math.abs(direction))];
}

export function seconds(text: string): number {
  if (!/^\d{1,9}(:[0-5]?\d){0,2}(\.\d+)?$/.test(text))
    throw new UsageError(`"${text}" is not a time: write 90 or 1:30`);
  return text.split(':').reduce((total, part) => total * 60 + Number(part), 0);
}

const LONGEST_LIST_WITH_GUESS = 32;

export function oneOf<T extends string>(text: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === text);
  if (choice !== undefined) return choice;
  const [all, guess] = [choices.join(', '), didYouMean(text, choices)];
  // After a long list, the guess would fall off the footer.
  const listed = guess && all.length > LONGEST_LIST_WITH_GUESS ? 'the choices' : all;
  throw new UsageError(`"${text}" is not one of ${listed}${guess}`);
}

/** Milliseconds from `30m`, `1h30m`, `90s`, or a bare number of minutes. */
export function timeSpan(text: string): number {
  const [, hours = 0, minutes = 0, secs = 0] =
    /^(?:(\d+)h)?(?:(\d+)(?:m|min|$))?(?:(\d+)s)?$/.exec(text) ?? [];
  const total = Number(hours) * 3600 + Number(minutes) * 60 + Number(secs);
  if (total > 0 && total <= 24 * 3600) return total * 1000;
  throw new UsageError(`"${text}" is not a length of time up to 24h: write 30m, 1h30m or 90s`);
}
