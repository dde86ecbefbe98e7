import { applyWithInverse, type Change, without } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import { insertedBy, latestArrival } from '../../model/identity.ts';
import { count } from '../../text/wording.ts';
import { isLargeLoss, MANY_SONGS } from '../history/history.ts';
import type { Notifier } from '../session/notifier.ts';
import type { Step } from '../session/writes/undo-stack.ts';
import type { Write } from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';
import type { ResumePoints } from './resume-point.ts';

/** A replace by another client reaches us as a clear, then additions. */
const REPLACE_GAP_MS = 2000;

/** With consume on, songs leave one by one; only a quick run of skips shows several gone at once. */
function leftByConsume(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): boolean {
  const emptiedAtOnce = after.length === 0 && before.length > 1;
  const replaced = after.length > 0 && lost.length === before.length;
  return lost.length < 2 * MANY_SONGS && !emptiedAtOnce && !replaced;
}

interface LossesOptions {
  readonly notifier: Notifier;
  readonly writes: Writes;
  readonly resumePoints: ResumePoints;
  isConsuming(): boolean;
  write(changes: readonly Change[], since: number): Write;
  archive(rows: readonly Entry[]): void;
}

/** Makes undo steps of the large removals that were not ours. */
export class Losses {
  readonly #options: LossesOptions;
  #clear: { step: Step; inverse: Change[]; since: number; at: number } | undefined;

  constructor(options: LossesOptions) {
    this.#options = options;
  }

  noteChange(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): void {
    const { isConsuming, writes } = this.#options;
    const clear = this.#clear;
    const consume = isConsuming();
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
    const playing = whole && this.#options.resumePoints.among(lost);
    if (playing) inverse.push({ type: 'resume', ...playing });
    if (whole) inverse.unshift({ type: 'remove', entries: after });
    const what = whole ? (after.length > 0 ? 'replace' : 'clear') : `delete of ${count(lost.length, 'song')}`;
    this.#push(`${whose} ${what}`, inverse, whole ? 0 : latestArrival(), whole);
    this.#options.archive(before);
  }

  #push(label: string, inverse: Change[], since: number, whole: boolean): void {
    const { notifier, writes, write } = this.#options;
    const lost = insertedBy(inverse);
    const redo = write([{ type: 'remove', entries: lost }], since);
    const step = writes.record(
      { label, inQueue: true, isNoticed: true },
      { undo: write(inverse, since), redo },
    );
    this.#clear = whole ? { step, inverse, since, at: performance.now() } : undefined;
    notifier.offerUndo(`The queue changed: ${label}`);
  }
}
