import { sentence } from '../../../text/sentence.ts';
import type { RunningWrite, WriteResult } from '../../model/write-result.ts';
import type { Tasks } from '../tasks.ts';
import { Step, type StepOptions, UndoStack } from './undo-stack.ts';
import type { Attempt, Direction, Write } from './write.ts';

/** One attempt at a step, for whoever tells the user of it. */
export interface WriteReport {
  readonly step: Step;
  readonly direction: Direction;
  /** What to say if all of it gets done. */
  readonly claim: string;
  /** Its effect was on screen from the start. */
  readonly shown: boolean;
  /** It had to wait for a long reading. */
  readonly held: boolean;
  /** Starts it again, accepting the losses that stopped it. */
  force(): void;
}

export interface WriteListener {
  started(report: WriteReport): void;
  ended(report: WriteReport, result: WriteResult): void;
}

/** Every change that can be undone goes through here, so that all are reported, undone and waited for alike. */
export class Writes {
  /** Losses are accepted without asking, as by `--force`. */
  force = false;
  readonly #stack = new UndoStack();
  readonly #running = new Set<Promise<unknown>>();
  readonly #tasks: Tasks;
  readonly #listener: WriteListener | undefined;

  constructor(tasks: Tasks, listener?: WriteListener) {
    this.#tasks = tasks;
    this.#listener = listener;
  }

  /** The step that undo would take back. */
  get latest(): Step | undefined {
    return this.#stack.latest;
  }

  perform(options: StepOptions, write: Write, force = this.force): RunningWrite {
    const attempt = write({ direction: 'do', force });
    const step = new Step(options, { undo: attempt.inverse, redo: write });
    this.#stack.push(step);
    const result = step.follow(attempt.result).then((ended) => {
      if (ended.status === 'refused') this.forget(step);
      return ended;
    });
    return this.#watch(step, 'do', { ...attempt, result }, () => this.perform(options, write, true));
  }

  /** Makes a step of a change that someone else has made. */
  record(options: StepOptions, ways: { undo: Write; redo: Write }): Step {
    const step = new Step(options, ways);
    this.#stack.push(step);
    return step;
  }

  /** Undefined if there is no step that way. */
  step(way: 'undo' | 'redo'): RunningWrite | undefined {
    const step = this.#stack.next(way);
    return step && this.#retrace(step, way, this.force);
  }

  forget(step: Step): void {
    this.#stack.drop((other) => other === step);
  }

  forgetQueueSteps(): void {
    this.#stack.drop(({ options }) => options.inQueue === true);
  }

  /** Resolves once every write has ended and been reported, those that start meanwhile included. */
  async settled(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #retrace(step: Step, way: 'undo' | 'redo', force: boolean): RunningWrite {
    return this.#watch(step, way, step.start(way, force), () => this.#retrace(step, way, true));
  }

  #watch(step: Step, direction: Direction, attempt: Attempt, force: () => unknown): RunningWrite {
    const { label } = step.options;
    const claim = { do: sentence(label), undo: `Undid: ${label}`, redo: `Redid: ${label}` }[direction];
    const report = { step, direction, claim, shown: attempt.shown, held: attempt.held === true, force };
    this.#listener?.started(report);
    const reported = attempt.result.then((result) => {
      this.#running.delete(reported);
      this.#listener?.ended(report, result);
      return result;
    });
    this.#running.add(reported);
    void this.#tasks.add(reported);
    return { claim, shown: attempt.shown, result: reported };
  }
}
