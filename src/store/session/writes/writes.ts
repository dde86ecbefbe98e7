import type { RunningWrite, WriteResult } from '../../../model/write-result.ts';
import type { Tasks } from '../../../system/tasks.ts';
import { sentence } from '../../../text/wording.ts';
import { Step, type StepOptions, UndoStack, type Way, type Ways } from './undo-stack.ts';
import type { Attempt, Direction, Write } from './write.ts';
import { allOf } from './write.ts';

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

/** Whoever keeps the steps for later. */
export interface StepKeeper {
  /** Its first attempt is about to change something, and may be cut off. Never rejects. */
  begun(step: Step): Promise<void>;
  retracing(step: Step, way: Way): void;
  /** Its attempts have all ended. Never rejects. */
  settled(step: Step): Promise<void>;
  dropped(step: Step): void;
  /** A new edit has ended their chance of a redo. */
  spent(steps: readonly Step[]): void;
}

/** Every change that can be undone goes through here, so that all are reported, undone and waited for alike. */
export class Writes {
  /** Losses are accepted without asking, as by `--force`. */
  force = false;
  keeper: StepKeeper | undefined;
  readonly stack = new UndoStack();
  readonly #running = new Set<Promise<unknown>>();
  /** The steps made since `gather` was called. */
  #gathered: Step[] | undefined;
  readonly #tasks: Tasks;
  readonly #listener: WriteListener | undefined;

  constructor(tasks: Tasks, listener?: WriteListener) {
    this.#tasks = tasks;
    this.#listener = listener;
  }

  /** The step that undo would take back. */
  get latest(): Step | undefined {
    return this.stack.latest;
  }

  perform(options: StepOptions, write: Write, force = this.force): RunningWrite {
    const attempt = write({ direction: 'do', force, keepAhead: () => this.keeper?.begun(step) });
    const step: Step = new Step(options, { undo: attempt.inverse, redo: write });
    this.#push(step);
    this.#gathered?.push(step);
    const result = step.follow(attempt.result).then((ended) => {
      if (ended.status === 'refused') this.forget(step);
      return ended;
    });
    return this.#watch(step, 'do', { ...attempt, result }, () => this.perform(options, write, true));
  }

  /** Makes a step of a change that has been made already. */
  record(options: StepOptions, ways: Ways): Step {
    const step = new Step(options, ways);
    this.#push(step);
    this.#keep(step);
    return step;
  }

  /** The writes from now until the function that this gives is called become one step. Call that once they have ended. */
  gather(): (label: string) => void {
    const outer = this.#gathered;
    if (outer) return () => undefined;
    const gathered: Step[] = [];
    this.#gathered = gathered;
    return (label) => {
      this.#gathered = undefined;
      const steps = gathered.filter((step) => this.stack.steps.includes(step) && step.standing !== 'undone');
      const [only, other] = steps;
      if (!other) return only && this.#keep(only);
      const wayOf = (way: Way, order: Step[]): Write => allOf(order.flatMap(({ ways }) => ways[way] ?? []));
      const ways = { undo: wayOf('undo', steps.toReversed()), redo: wayOf('redo', steps) };
      for (const step of steps) this.forget(step);
      this.record({ label, inQueue: steps.some(({ options }) => options.inQueue) }, ways);
    };
  }

  retrace(step: Step, way: Way, force = this.force): RunningWrite {
    const again = (): RunningWrite => {
      this.keeper?.retracing(step, way);
      return this.retrace(step, way, true);
    };
    return this.#watch(step, way, step.start(way, force), again);
  }

  forget(step: Step): void {
    this.stack.drop((other) => other === step);
    this.keeper?.dropped(step);
  }

  forgetQueueSteps(): void {
    this.stack.drop(({ options }) => options.inQueue === true);
  }

  /** Resolves once every write has ended and been reported, those that start meanwhile included. */
  async settled(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #push(step: Step): void {
    const spent = this.stack.push(step);
    // What was only noticed may be another tacet's undo, which must leave its redo.
    if (spent.length > 0 && !step.options.isNoticed) this.keeper?.spent(spent);
  }

  #keep(step: Step): void {
    if (!this.keeper || step.isBusy || !this.stack.steps.includes(step) || this.#gathered?.includes(step))
      return;
    const kept: Promise<void> = this.keeper.settled(step).then(() => void this.#running.delete(kept));
    this.#running.add(kept);
    void this.#tasks.add(kept);
  }

  #watch(step: Step, direction: Direction, attempt: Attempt, force: () => unknown): RunningWrite {
    const { label } = step.options;
    const claim = { do: sentence(label), undo: `Undid: ${label}`, redo: `Redid: ${label}` }[direction];
    const report = { step, direction, claim, shown: attempt.shown, held: attempt.held === true, force };
    this.#listener?.started(report);
    const reported = attempt.result.then((result) => {
      this.#running.delete(reported);
      this.#listener?.ended(report, result);
      this.#keep(step);
      return result;
    });
    this.#running.add(reported);
    void this.#tasks.add(reported);
    return { claim, shown: attempt.shown, result: reported };
  }
}
