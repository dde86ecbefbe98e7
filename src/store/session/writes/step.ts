import type { Way } from '../../../model/list-edit/list-edit.ts';
import { isFinished } from '../../../model/write-result.ts';
import type { Direction, Operation, Outcome } from './operation.ts';

/**
 * `partial`: an undo or a redo has ended with some items unreached, which `Part.rest` names.
 * `unsure`: a try was cut off, so any part of it may have been done. Both can be undone, and both redone.
 */
export type Status = 'applied' | 'undone' | 'partial' | 'unsure';

export interface Part {
  readonly operation: Operation;
  /** The items that the first try could not reach. They never happened, so neither undo nor redo concerns them. */
  omitted?: readonly number[] | undefined;
  /** The items that are still to do for `Step.restWay`. Undefined is all. */
  rest?: readonly number[] | undefined;
}

export function statusAfter(way: Way): Status {
  return way === 'undo' ? 'undone' : 'applied';
}

/** What one key press undoes: one or more operations, and how far they stand applied. */
export class Step {
  /** What was done, in lower case: "cut 3 songs". Empty until a step of another process has been read. */
  label: string;
  readonly madeAt: number;
  /** Undefined until a step of another process has been read. */
  parts: readonly Part[] | undefined;
  /** The way in which the last try was refused, or left something to do. */
  restWay: Way | undefined;
  /** As it will be if the tries under way succeed. */
  status: Status = 'applied';
  /** The step changes the queue, so it belongs to one partition. */
  isInQueue = false;
  /** Another client has made it, and this process has only noticed. It is not saved. */
  isNoticed = false;
  /** Its label or its parts differ from what is on disk. */
  isAmended = false;
  /** The process that was killed while it applied this step. */
  abandonedBy: number | undefined;
  #confirmed: Status = 'applied';
  #tries = 0;

  constructor(label: string, madeAt = Date.now()) {
    this.label = label;
    this.madeAt = madeAt;
  }

  get isBusy(): boolean {
    return this.#tries > 0;
  }

  get isCutOff(): boolean {
    return this.#confirmed === 'unsure';
  }

  setParts(parts: readonly Part[]): void {
    this.parts = parts;
    this.isInQueue = parts.some(({ operation }) => operation.kind === 'queue');
    this.isAmended = true;
  }

  /** For a status that no try of this process has brought about. */
  settleAs(status: Status): void {
    this.status = this.#confirmed = status;
  }

  /** Forgets what was left to do. */
  clearRest(): void {
    if (this.restWay === undefined) return;
    for (const part of this.parts ?? []) part.rest = undefined;
    this.restWay = undefined;
    this.isAmended = true;
  }

  begin(way: Way): void {
    if (this.restWay !== way) this.clearRest();
    this.status = statusAfter(way);
    this.#tries++;
  }

  /** Takes note of how a try at these parts has ended. Gives whether something is kept for another. */
  end(direction: Direction, parts: readonly Part[], outcomes: readonly Outcome[]): boolean {
    const isRefused = outcomes.every(({ result }) => result.status === 'refused');
    if (!isRefused)
      this.#confirmed =
        direction === 'do' ? this.#afterDo(parts, outcomes) : this.#afterRetrace(direction, parts, outcomes);
    if (isRefused && direction !== 'do' && this.restWay !== direction) {
      this.restWay = direction;
      this.isAmended = true;
    }
    if (--this.#tries === 0) this.status = this.#confirmed;
    return direction !== 'do' && (isRefused || this.#confirmed === 'partial');
  }

  #afterDo(parts: readonly Part[], outcomes: readonly Outcome[]): Status {
    // An earlier part of the same step may have been cut off.
    if (this.isCutOff || !outcomes.every(({ result }) => isFinished(result))) return 'unsure';
    for (const [at, part] of parts.entries()) {
      const { unreached = [], label = this.label } = outcomes[at] ?? {};
      this.isAmended ||= unreached.length > 0 || label !== this.label;
      part.omitted = unreached.length > 0 ? unreached : undefined;
      this.label = label;
    }
    return 'applied';
  }

  #afterRetrace(way: Way, parts: readonly Part[], outcomes: readonly Outcome[]): Status {
    const isKnown = ({ result, unreached }: Outcome): boolean =>
      unreached !== undefined || result.status === 'refused' || isFinished(result);
    // What is left of a part that was cut off is still not known.
    const isSettled = (outcome: Outcome): boolean =>
      isKnown(outcome) && !(this.isCutOff && outcome.result.status === 'refused');
    if (!outcomes.every(isSettled)) return 'unsure';
    this.abandonedBy = undefined;
    if (
      outcomes.every(({ result, unreached = [] }) => result.status !== 'refused' && unreached.length === 0)
    ) {
      this.clearRest();
      return statusAfter(way);
    }
    for (const [at, part] of parts.entries())
      if (outcomes[at]?.result.status !== 'refused') part.rest = outcomes[at]?.unreached ?? [];
    this.restWay = way;
    this.isAmended = true;
    return 'partial';
  }
}
