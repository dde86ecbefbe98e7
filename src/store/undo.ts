import { type Entry, sameEntries } from './queue/entry.ts';

export interface Step {
  /** What was done, as in "Undid: cut 3 songs". */
  readonly label: string;
  /** It names rows of the queue. */
  readonly inQueue?: boolean;
  /** Takes the change back and returns the step that would bring it back. `report` words the message. */
  revert(report: string): Step;
}

const MOST_STEPS = 200;
/** Longer than the delay before a held key starts to repeat. */
const HELD_KEY_GAP_MS = 700;

/** One history for the queue and the stored playlists. */
export class UndoStack {
  #done: Step[] = [];
  #undone: Step[] = [];
  #held: { step: Step | undefined; entries: readonly Entry[]; at: number } | undefined;

  get latest(): Step | undefined {
    return this.#done.at(-1);
  }

  /** A step that `repeats` the one before is left out: that one's way back still leads to the start. */
  push(step: Step, repeats?: readonly Entry[]): void {
    const held = this.#held;
    const at = performance.now();
    const same =
      repeats &&
      held &&
      held.step === this.latest &&
      at - held.at < HELD_KEY_GAP_MS &&
      sameEntries(held.entries, repeats);
    if (!same) this.#done = [...this.#done.slice(1 - MOST_STEPS), step];
    this.#undone = [];
    this.#held = repeats && { step: this.latest, entries: repeats, at };
  }

  /** Forgets a step whose change never happened. */
  drop(step: Step): void {
    this.#done = this.#done.filter((other) => other !== step);
  }

  dropQueueSteps(): void {
    this.#done = this.#done.filter((step) => !step.inQueue);
    this.#undone = this.#undone.filter((step) => !step.inQueue);
    this.#held = undefined;
  }

  /** After `step` failed to revert and gave `opposite`, puts it back so that the same key tries again. */
  retry(step: Step, opposite: Step): void {
    if (this.#undone.at(-1) === opposite) {
      this.#undone.pop();
      this.#done.push(step);
    } else if (this.#done.at(-1) === opposite) {
      this.#done.pop();
      this.#undone.push(step);
    }
  }

  undo(): boolean {
    const step = this.#done.pop();
    if (step) this.#undone.push(step.revert(`Undid: ${step.label}`));
    return step !== undefined;
  }

  redo(): boolean {
    const step = this.#undone.pop();
    if (step) this.#done.push(step.revert(`Redid: ${step.label}`));
    return step !== undefined;
  }
}
