import { type Change, type Resume, runAtEnd, without } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import { playsSame } from '../../model/library/cue.ts';
import { ListEdit } from '../../model/list-edit/list-edit.ts';
import { count } from '../../text/wording.ts';
import { isLargeLoss, MANY_SONGS } from '../history/history.ts';
import type { Notifier } from '../session/notifier.ts';
import type { Step } from '../session/writes/step.ts';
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

/** As when a tag edit has loaded the rows of a cue sheet anew. */
function areAllBack(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): boolean {
  const isSamePart = (old: Entry, at: number): boolean =>
    old === after[at] ||
    (old.range !== undefined &&
      old.track.file === after[at]?.track.file &&
      playsSame(old.range, after[at]?.range));
  return lost.length > 0 && before.length === after.length && before.every(isSamePart);
}

interface LossesOptions {
  readonly notifier: Notifier;
  readonly writes: Writes;
  readonly resumePoints: ResumePoints;
  isConsuming(): boolean;
  onPlanned(edit: ListEdit): void;
  archive(rows: readonly Entry[]): void;
}

/** Makes undo steps of the large removals that were not ours. */
export class Losses {
  readonly #options: LossesOptions;
  /** The latest loss of the whole queue, which may yet turn out to be a replace. */
  #clear: { step: Step; before: readonly Entry[]; playing: Resume | undefined; at: number } | undefined;

  constructor(options: LossesOptions) {
    this.#options = options;
  }

  noteChange(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): void {
    const { isConsuming, writes } = this.#options;
    const clear = this.#clear;
    if (areAllBack(before, after, lost)) return;
    const consume = isConsuming();
    if (isLargeLoss(lost.length, before.length) && !(consume && leftByConsume(before, after, lost))) {
      this.noteLoss(before, after, lost, "another client's");
    } else if (
      clear &&
      clear.step === writes.steps.at(-1) &&
      clear.step.status === 'applied' &&
      performance.now() - clear.at < REPLACE_GAP_MS
    ) {
      if (without(after, before).length === 0) return;
      writes.forget(clear.step);
      this.#push("another client's replace", clear.before, after, clear.before, clear.playing);
    }
  }

  noteLoss(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[], whose: string): void {
    const whole = lost.length >= before.length;
    const playing = whole ? this.#options.resumePoints.among(lost) : undefined;
    const what = whole ? (after.length > 0 ? 'replace' : 'clear') : `delete of ${count(lost.length, 'song')}`;
    this.#push(`${whose} ${what}`, before, after, lost, playing);
    this.#options.archive(before);
  }

  #push(
    label: string,
    before: readonly Entry[],
    after: readonly Entry[],
    lost: readonly Entry[],
    playing?: Resume,
  ): void {
    const { notifier, writes, onPlanned } = this.#options;
    const whole = lost.length >= before.length;
    const changes: Change[] = [{ type: 'remove', entries: lost }];
    if (whole) changes.push({ type: 'insert', runs: [runAtEnd(after)] });
    const edit = ListEdit.plan(before, changes);
    if (playing) edit.resumeOn('undo', playing);
    onPlanned(edit);
    const step = writes.notice(label, { kind: 'queue', edit });
    this.#clear = step && whole ? { step, before, playing, at: performance.now() } : undefined;
    notifier.offerUndo(`The queue changed: ${label}`);
  }
}
