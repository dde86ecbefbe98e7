import { count } from '../../text/count.ts';
import { announce } from '../messages.ts';
import type { Store } from '../state.ts';
import type { Step } from '../writes/undo-stack.ts';
import type { Write } from '../writes/write.ts';
import type { Writes } from '../writes/writes.ts';
import { applyWithInverse, type Change, without } from './change.ts';
import type { Entry } from './entry.ts';
import { insertedBy, latestArrival } from './identity.ts';
import type { ResumePoints } from './resume-point.ts';

const MANY = 5;
/** A replace by another client reaches us as a clear, then additions. */
const REPLACE_GAP_MS = 2000;

/** Whether losing so many songs deserves a history file and, if another client did it, an undo step. */
export function isLargeLoss(lost: number, total: number): boolean {
  return lost > 0 && (lost >= MANY || lost === total || (lost > 1 && lost * 2 > total));
}

/** With consume on, songs leave one by one; only a quick run of skips shows several gone at once. */
function leftByConsume(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): boolean {
  const emptiedAtOnce = after.length === 0 && before.length > 1;
  const replaced = after.length > 0 && lost.length === before.length;
  return lost.length < 2 * MANY && !emptiedAtOnce && !replaced;
}

interface Parts {
  readonly store: Store;
  readonly writes: Writes;
  readonly resumePoints: ResumePoints;
  write(changes: readonly Change[], since: number): Write;
  archive(rows: readonly Entry[]): void;
}

/** Makes undo steps of the large removals that were not ours. */
export class Losses {
  readonly #parts: Parts;
  #clear: { step: Step; inverse: Change[]; since: number; at: number } | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  noteChange(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): void {
    const { store, writes } = this.#parts;
    const clear = this.#clear;
    const consume = Boolean(store.getState().status?.consume);
    if (isLargeLoss(lost.length, before.length) && !(consume && leftByConsume(before, after, lost))) {
      this.noteLoss(before, after, lost, "another client's");
    } else if (clear && clear.step === writes.latest && performance.now() - clear.at < REPLACE_GAP_MS) {
      const added = without(after, before);
      if (added.length === 0) return;
      writes.forget(clear.step);
      this.#push(
        "another client's replace",
        [{ type: 'remove', entries: added }, ...clear.inverse],
        clear.since,
        true,
      );
    }
  }

  noteLoss(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[], whose: string): void {
    const whole = lost.length >= before.length;
    const { inverse } = applyWithInverse(before, [{ type: 'remove', entries: lost }], (entry) => entry);
    const playing = whole && this.#parts.resumePoints.among(lost);
    if (playing) inverse.push({ type: 'resume', ...playing });
    if (whole) inverse.unshift({ type: 'remove', entries: after });
    const what = whole ? (after.length > 0 ? 'replace' : 'clear') : `delete of ${count(lost.length, 'song')}`;
    this.#push(`${whose} ${what}`, inverse, whole ? 0 : latestArrival(), whole);
    this.#parts.archive(before);
  }

  #push(label: string, inverse: Change[], since: number, whole: boolean): void {
    const { store, writes, write } = this.#parts;
    const lost = insertedBy(inverse);
    const redo = write([{ type: 'remove', entries: lost }], since);
    const step = writes.record({ label, inQueue: true }, { undo: write(inverse, since), redo });
    this.#clear = whole ? { step, inverse, since, at: performance.now() } : undefined;
    announce(store, `The queue changed: ${label}`, true);
  }
}
