import { isFinished, type WriteResult } from '../../../model/write-result.ts';
import type { Attempt, Write } from './write.ts';

export type Way = 'undo' | 'redo';

/** A step that was read from disk has only those that it can take next, and none before it is needed. */
export type Ways = { readonly [Name in Way]?: Write | undefined };

/** `unsure`: an attempt was cut off, so both undo and redo apply to it. */
export type Standing = 'applied' | 'undone' | 'unsure';

export interface StepOptions {
  /** What was done, in lower case: "cut 3 songs". */
  readonly label: string;
  /** It names rows of the queue. */
  readonly inQueue?: boolean;
  /** Another client has made it, and this process has only noticed. */
  readonly isNoticed?: boolean;
  /** Steps that name the same things here in quick succession, as from a held key, are undone as one. */
  readonly repeats?: readonly unknown[] | undefined;
}

const MOST_STEPS = 200;
/** Longer than the delay before a held key starts to repeat. */
const HELD_KEY_GAP_MS = 700;

let latestTime = 0;

/** Ids sort in the order of making, also across processes. */
function newIdentity(): Pick<Step, 'id' | 'madeAt'> {
  latestTime = Math.max(Date.now(), latestTime + 1);
  return { id: `${latestTime}-${Math.random().toString(36).slice(2, 8)}`, madeAt: latestTime };
}

/** One change, with the writes that take it back and bring it back. */
export class Step {
  readonly id: string;
  readonly madeAt: number;
  options: StepOptions;
  ways: Ways;
  /** As it will be if the attempts under way succeed. */
  standing: Standing = 'applied';
  /** A later edit has ended its chance of a redo. */
  superseded = false;
  #confirmed: Standing = 'applied';
  #attempts = 0;
  /** After an attempt that did only a part, the inverse of the next would cover only the rest. */
  #keepsWays = false;

  constructor(options: StepOptions, ways: Ways, { id, madeAt } = newIdentity()) {
    this.id = id;
    this.madeAt = madeAt;
    this.options = options;
    this.ways = ways;
  }

  get isBusy(): boolean {
    return this.#attempts > 0;
  }

  get isSpent(): boolean {
    return this.superseded && this.standing === 'undone' && this.#attempts === 0;
  }

  /** Takes note of how the change itself ended. */
  follow(result: Promise<WriteResult>): Promise<WriteResult> {
    return this.#settle(result, 'applied');
  }

  hasWay(way: Way): boolean {
    return this.ways[way] !== undefined;
  }

  forgetWays(): void {
    if (!this.isBusy) this.ways = {};
  }

  revive(label: string, ways: Ways): void {
    this.options = { ...this.options, label };
    this.ways = ways;
  }

  /** Another process has undone or redone it. */
  settleAs(standing: Standing): void {
    this.standing = this.#confirmed = standing;
    this.#keepsWays = standing === 'unsure';
  }

  start(way: Way, force: boolean): Attempt {
    const opposite = way === 'undo' ? 'redo' : 'undo';
    const [write, earlier] = [this.ways[way], this.ways[opposite]];
    if (!write) throw new Error('Another tacet has changed that step meanwhile');
    const attempt = write({ direction: way, force });
    this.superseded = false;
    if (!this.#keepsWays || !earlier) this.ways = { ...this.ways, [opposite]: attempt.inverse };
    const result = attempt.result.then((ended) => {
      if (ended.status !== 'done' && earlier) this.ways = { ...this.ways, [opposite]: earlier };
      return ended;
    });
    return { ...attempt, result: this.#settle(result, way === 'undo' ? 'undone' : 'applied') };
  }

  async #settle(pending: Promise<WriteResult>, aim: Standing): Promise<WriteResult> {
    this.standing = aim;
    this.#attempts++;
    const result = await pending;
    if (result.status !== 'refused') this.#confirmed = isFinished(result) ? aim : 'unsure';
    if (result.status === 'partly' || result.status === 'doubt') this.#keepsWays = true;
    if (--this.#attempts === 0) this.standing = this.#confirmed;
    return result;
  }
}

function sameItems(a: readonly unknown[] | undefined, b: readonly unknown[] | undefined): boolean {
  return Boolean(a && b && a.length === b.length && a.every((item, index) => item === b[index]));
}

/** The steps in the order made. Each keeps its place whatever becomes of an undo, so none is lost to a failure. */
export class UndoStack {
  #steps: Step[] = [];
  #held: { step: Step; at: number } | undefined;

  get steps(): readonly Step[] {
    return this.#steps;
  }

  get latest(): Step | undefined {
    return this.next('undo');
  }

  next(way: Way): Step | undefined {
    return way === 'undo'
      ? this.#steps.findLast(({ standing }) => standing !== 'undone')
      : this.#steps.find(({ standing, superseded }) => standing !== 'applied' && !superseded);
  }

  /**
   * Gives the steps that can no longer be redone. A step that repeats the one before is left out: that one's way
   * back still leads to the start.
   */
  push(step: Step): Step[] {
    const held = this.#held;
    const at = performance.now();
    const repeats =
      held !== undefined &&
      held.step === this.latest &&
      at - held.at < HELD_KEY_GAP_MS &&
      sameItems(held.step.options.repeats, step.options.repeats);
    for (const earlier of this.#steps) earlier.superseded = earlier.standing !== 'applied';
    const spent = this.#steps.filter(({ isSpent }) => isSpent);
    this.#steps = this.#steps.filter(({ isSpent }) => !isSpent);
    if (!repeats) this.#steps = [...this.#steps.slice(1 - MOST_STEPS), step];
    this.#held = { step: repeats ? held.step : step, at };
    return spent;
  }

  /** Puts a step of another process in its place by time. */
  adopt(step: Step): Step {
    this.#steps = this.#steps.toSpliced(
      this.#steps.findLastIndex(({ madeAt }) => madeAt <= step.madeAt) + 1,
      0,
      step,
    );
    return step;
  }

  drop(unwanted: (step: Step) => boolean): void {
    this.#steps = this.#steps.filter((step) => !unwanted(step));
  }
}
