export interface Step {
  /** What was done, as in "Undid: cut 3 songs". */
  readonly label: string;
  /** Takes the change back and returns the step that would bring it back. `report` words the message. */
  revert(report: string): Step;
}

const MOST_STEPS = 200;

/** One history for the queue and the stored playlists. */
export class UndoStack {
  #done: Step[] = [];
  #undone: Step[] = [];

  get latest(): Step | undefined {
    return this.#done.at(-1);
  }

  push(step: Step): void {
    this.#done = [...this.#done.slice(1 - MOST_STEPS), step];
    this.#undone = [];
  }

  /** Forgets a step whose change never happened. */
  drop(step: Step): void {
    this.#done = this.#done.filter((other) => other !== step);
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
