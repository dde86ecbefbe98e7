// Every change that can be undone is made in three stages, as in a database:
//
// 1. Plan. A part of the session describes the change as operations, which hold the values before and after it.
// 2. Log. `perform` makes a step of them, and `store/journal` saves it before the first change is sent.
// 3. Apply. The part's `Applier` shows the result, waits for the log, and sends what still has to be changed.
//
// Undo and redo are stage 3 again, with the two values swapped for undo. Say that a song's rating goes from 4 to 6, and
// another client then makes it 10. Undo expects 6, finds 10, and leaves it. Had the song's drive been away instead, the
// song would be unreached: the step keeps it, and the next undo tries again.
import { explain } from '../../../backend/errors.ts';
import type { Edit } from '../../../model/edit.ts';
import { type Entry, sameEntries } from '../../../model/entry.ts';
import type { Way } from '../../../model/list-edit/list-edit.ts';
import { DONE, LossError, type RunningWrite, type WriteResult } from '../../../model/write-result.ts';
import type { Tasks } from '../../../system/tasks.ts';
import { sentence } from '../../../text/wording.ts';
import type { Notifier } from '../notifier.ts';
import { type Applier, type Attempt, combined, type Direction, failed, type Operation } from './operation.ts';
import { type Part, Step, statusAfter } from './step.ts';

/** One try at a step, for whoever tells the user of it. */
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

/** Where the steps are kept, and shared with other processes. */
export interface StepLog {
  /** A new step has been made in this process. */
  added(step: Step): void;
  /** Takes the step for a try. False if another tacet has taken or changed it. */
  claim(step: Step, way: Way): boolean;
  /** Brings the step's record up to date, and gives up the claim unless a try is under way. */
  save(step: Step): Promise<void>;
  remove(step: Step): void;
  /** Why the step may belong to another server. With `force`, the user has said that it does not. */
  doubtAbout(step: Step, force: boolean): string | undefined;
  /** Whether the songs that have just left the queue were removed by a step of another tacet. */
  explainsLoss(): boolean;
}

export interface WritesOptions {
  readonly tasks: Tasks;
  readonly notifier: Notifier;
  readonly listener: WriteListener | undefined;
  /** The process ends with its one command, so a step that is not on disk could never be undone. */
  readonly isBrief: boolean;
}

export type StepOptions = Omit<Edit, 'changes'>;

const MAX_STEPS = 200;
/** Longer than the delay before a held key starts to repeat. */
const HELD_KEY_GAP_MS = 700;
const GIVEN_UP = ' · given up';
const NOTHING_LEFT: Attempt = { outcome: Promise.resolve({ result: DONE }), shown: true };

/** The system's own message ends in a long path, which would push the cause off the screen. */
function whyUnsaved(error: unknown): string {
  const cause = /^E[A-Z]+: ([^,]+),/.exec(explain(error))?.[1];
  return cause ? `tacet's state folder: ${cause}` : explain(error);
}

function onlyAdds(operation: Operation): boolean {
  return (
    'edit' in operation &&
    (operation.edit.changes.undo ?? []).every(
      (change) => change.type === 'remove' || (change.type === 'set' && change.attributes.size === 0),
    )
  );
}

export class Writes {
  /** Losses are accepted without asking, as by `--force`. */
  force = false;
  log: StepLog | undefined;
  /** In the order made. Each keeps its place whatever becomes of an undo, so none is lost to a failure. */
  steps: readonly Step[] = [];
  readonly #options: WritesOptions;
  readonly #appliers = new Map<Operation['kind'], Applier<Operation>>();
  readonly #running = new Set<Promise<unknown>>();
  /** Set while writes are gathered into one step. */
  #chain: { step?: Step } | undefined;
  #held: { step: Step; repeats: readonly Entry[]; at: number } | undefined;
  /** Steps that were being undone when a new edit came. Each goes once its undo has succeeded. */
  readonly #superseded = new WeakSet<Step>();
  #hasWarned = false;

  constructor(options: WritesOptions) {
    this.#options = options;
  }

  register<Kind extends Operation['kind']>(
    kind: Kind,
    applier: Applier<Extract<Operation, { kind: Kind }>>,
  ): void {
    this.#appliers.set(kind, applier);
  }

  /** The step that undo would take back. */
  get latest(): Step | undefined {
    return this.next('undo');
  }

  next(way: Way): Step | undefined {
    return way === 'undo'
      ? this.steps.findLast(({ status }) => status !== 'undone')
      : this.steps
          .slice(this.steps.findLastIndex(({ status }) => status === 'applied') + 1)
          .find((step) => !this.#superseded.has(step));
  }

  perform(options: StepOptions, operations: readonly Operation[], force = this.force): RunningWrite {
    const parts = operations.map((operation) => ({ operation }));
    const { step, earlier } = this.#stepFor(options, parts);
    const { isBrief } = this.#options;
    const takeBack = (): void => {
      this.#held = undefined;
      const others = step.parts?.filter((part) => !parts.some((own) => own === part)) ?? [];
      if (earlier.length === 0 && others.length === 0) this.forget(step);
      else step.setParts(others.length > 0 ? others : earlier);
    };
    return this.#try(step, parts, {
      direction: 'do',
      claim: sentence(options.label),
      force,
      again: () => this.perform(options, operations, true),
      ended(result): WriteResult {
        if (result.status === 'refused') takeBack();
        // The player's footer offers undo by itself.
        if (isBrief && result.status === 'partly' && result.unfinished)
          return { ...result, reason: `${result.reason} · undo takes it back, redo goes on` };
        return options.reword?.(result) ?? result;
      },
    });
  }

  /** Makes a step of a change that another client has made, unless that was a tacet with a step of its own. */
  notice(label: string, operation: Operation): Step | undefined {
    if (this.log?.explainsLoss()) return undefined;
    const step = Object.assign(new Step(label), { isNoticed: true });
    step.setParts([{ operation }]);
    this.steps = [...this.steps.slice(1 - MAX_STEPS), step];
    return step;
  }

  /** The writes from now until the function that this gives is called become one step, which then gets that label. */
  gather(): (label: string) => void {
    if (this.#chain) return () => undefined;
    const chain: { step?: Step } = {};
    this.#chain = chain;
    return (label) => {
      const { step } = chain;
      this.#chain = undefined;
      if (!step?.parts || step.parts.length < 2 || !label) return;
      Object.assign(step, { label, isAmended: true });
      this.#save(step);
    };
  }

  /** Undefined if all that the step's undo or redo has to compare is at hand. */
  prepare({ parts = [] }: Step, way: Way, isStale: boolean): Promise<unknown> | undefined {
    const waits = parts.flatMap(
      ({ operation }) => this.#applierOf(operation).prepare?.(operation, way, isStale) ?? [],
    );
    return waits.length > 0 ? Promise.all(waits) : undefined;
  }

  /** Undoes or redoes a step whose parts have been read and prepared. Undefined if another tacet has been quicker. */
  retrace(step: Step, way: Way, force = this.force): RunningWrite | undefined {
    const label = step.label.replace(GIVEN_UP, '');
    const claim = `${way === 'undo' ? 'Undid' : 'Redid'}: ${label}`;
    const again = (): unknown => this.retrace(step, way, true);
    const doubt = this.log?.doubtAbout(step, force);
    if (doubt) {
      const result = Promise.resolve(
        failed(new LossError([doubt, 'if it is, :give-up skips this step']), 'nothing'),
      );
      return this.#report({ step, direction: way, claim, shown: false, held: false, force: again }, result);
    }
    if (!step.parts || this.log?.claim(step, way) === false) return undefined;
    step.isAmended ||= label !== step.label;
    step.label = label;
    const wasStuck = step.restWay === way;
    const parts = way === 'undo' ? step.parts.toReversed() : step.parts;
    return this.#try(step, parts, {
      direction: way,
      claim,
      force,
      again,
      ended: (result, isKept) =>
        isKept && result.status !== 'done' && !result.losses
          ? { ...result, kept: { way, wasStuck } }
          : result,
    });
  }

  /** Counts the step as undone or redone as far as it has got, so that the steps beyond it can have their turn. */
  async giveUp(step: Step, way: Way): Promise<void> {
    if (step.isBusy || this.log?.claim(step, way) === false)
      throw new Error('That step is being applied just now');
    step.clearRest();
    Object.assign(step, { label: step.label + GIVEN_UP, isAmended: true });
    step.settleAs(statusAfter(way));
    await this.log?.save(step);
  }

  forget(step: Step): void {
    this.steps = this.steps.filter((other) => other !== step);
    this.log?.remove(step);
  }

  /** For a switch of partition. Their records stay. */
  forgetQueueSteps(): void {
    this.steps = this.steps.filter(({ isInQueue }) => !isInQueue);
  }

  /** Resolves once every write has ended, been reported and been saved, those that start meanwhile included. */
  async settled(): Promise<void> {
    while (this.#running.size > 0) await Promise.all(this.#running);
  }

  #applierOf({ kind }: Operation): Applier<Operation> {
    return this.#appliers.get(kind) as Applier<Operation>;
  }

  /** A new step, or the latest if the parts continue it. `earlier` is what that one held. */
  #stepFor(
    { label, repeats }: StepOptions,
    parts: readonly Part[],
  ): { step: Step; earlier: readonly Part[] } {
    const [held, at] = [this.#held, performance.now()];
    const isRepeat =
      !this.#chain && held && repeats && at - held.at < HELD_KEY_GAP_MS && sameEntries(held.repeats, repeats);
    const open = isRepeat ? held.step : this.#chain?.step;
    const continues =
      open?.parts &&
      open === this.steps.at(-1) &&
      open.status === 'applied' &&
      this.log?.claim(open, 'redo') !== false;
    const step = continues ? open : new Step(label);
    const earlier = step.parts ?? [];
    const [first, next] = [earlier[0]?.operation, parts[0]?.operation];
    if (isRepeat && first && next && 'edit' in first && 'edit' in next) next.edit.continueFrom(first.edit);
    else if (continues) step.label = `${step.label}, ${label}`;
    step.setParts(isRepeat ? parts : [...earlier, ...parts]);
    if (!continues) {
      // A new edit ends the chance to redo older ones.
      for (const spent of this.steps.filter(({ status }) => status === 'undone'))
        if (spent.isBusy) this.#superseded.add(spent);
        else this.forget(spent);
      this.steps = [...this.steps.slice(1 - MAX_STEPS), step];
      this.log?.added(step);
    }
    this.#held = this.#chain ? undefined : repeats && { step, repeats, at };
    if (this.#chain) this.#chain.step = step;
    return { step, earlier };
  }

  #try(
    step: Step,
    parts: readonly Part[],
    how: {
      direction: Direction;
      claim: string;
      force: boolean;
      again(): unknown;
      ended(result: WriteResult, isKept: boolean): WriteResult;
    },
  ): RunningWrite {
    const { direction, claim, force } = how;
    const way = direction === 'undo' ? 'undo' : 'redo';
    step.begin(way);
    const attempts = parts.map(({ operation, omitted, rest }): Attempt => {
      if (rest?.length === 0) return NOTHING_LEFT;
      const [excluded, only] = [new Set(omitted), rest && new Set(rest)];
      try {
        return this.#applierOf(operation).apply(operation, {
          direction,
          way,
          force,
          isCutOff: step.isCutOff,
          abandonedBy: step.abandonedBy,
          isRetry: rest !== undefined,
          wants: (item) => !excluded.has(item) && (only?.has(item) ?? true),
          logged: () => this.#logged(step, operation, direction),
          amended(): void {
            step.isAmended = true;
          },
        });
      } catch (error) {
        return { outcome: Promise.resolve({ result: failed(error, 'nothing') }), shown: false };
      }
    });
    const result = Promise.all(attempts.map(({ outcome }) => outcome)).then((outcomes) => {
      const ended = how.ended(
        combined(outcomes.map((outcome) => outcome.result)),
        step.end(direction, parts, outcomes),
      );
      if (!step.isBusy && this.#superseded.delete(step) && step.status === 'undone') this.forget(step);
      this.#save(step);
      return ended;
    });
    const [shown, held] = [
      attempts.every((attempt) => attempt.shown),
      attempts.some((attempt) => attempt.held),
    ];
    return this.#report({ step, direction, claim, shown, held, force: how.again }, result);
  }

  /** The queue can be edited without the log where undo is left in memory, or where nothing can be lost. */
  async #logged(step: Step, operation: Operation, direction: Direction): Promise<void> {
    try {
      await this.log?.save(step);
    } catch (error) {
      const isSafe = !this.#options.isBrief || (direction === 'do' && onlyAdds(operation));
      if (operation.kind !== 'queue' || !isSafe)
        throw new Error(`the undo step cannot be saved first (${whyUnsaved(error)})`);
      this.#warn(error);
    }
  }

  #save(step: Step): void {
    if (this.log && !step.isBusy) this.#track(this.log.save(step).catch((error) => this.#warn(error)));
  }

  #warn(error: unknown): void {
    if (!this.#hasWarned)
      this.#options.notifier.complain(`Undo will not outlast this run: ${whyUnsaved(error)}`);
    this.#hasWarned = true;
  }

  #report(report: WriteReport, pending: Promise<WriteResult>): RunningWrite {
    const { listener } = this.#options;
    listener?.started(report);
    const result = pending.then((ended) => {
      listener?.ended(report, ended);
      return ended;
    });
    this.#track(result);
    return { claim: report.claim, shown: report.shown, result };
  }

  #track(work: Promise<unknown>): void {
    const running: Promise<void> = this.#options.tasks
      .add(work)
      .then(() => void this.#running.delete(running));
    this.#running.add(running);
  }
}
