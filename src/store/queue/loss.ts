import type { Entry } from './entry.ts';

const MANY = 5;

/** Whether losing so many songs deserves a history file and, if another client did it, an undo step. */
export function isLargeLoss(lost: number, total: number): boolean {
  return lost > 0 && (lost >= MANY || lost === total || (lost > 1 && lost * 2 > total));
}

/** With consume on, songs leave one by one; only a quick run of skips shows several gone at once. */
export function leftByConsume(
  before: readonly Entry[],
  after: readonly Entry[],
  lost: readonly Entry[],
): boolean {
  const emptiedAtOnce = after.length === 0 && before.length > 1;
  const replaced = after.length > 0 && lost.length === before.length;
  return lost.length < 2 * MANY && !emptiedAtOnce && !replaced;
}
