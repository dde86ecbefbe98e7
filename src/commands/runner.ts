import { explain } from '../store/backend/errors.ts';
import type { Done, Reply } from '../store/model/reply.ts';
import { count } from '../text/count.ts';
import type { Context } from './command.ts';
import type { Invocation } from './command-line.ts';
import { invoke, parseLine } from './command-line.ts';
import { takesTurn, unmetNeed } from './needs.ts';
import type { CommandResult, Presenter } from './result.ts';
import { present, refusal } from './result.ts';

/** Something that waits its turn. A promise holds back the jobs after it. */
export interface Job {
  perform(): Promise<void> | undefined;
  /** It will not be performed. */
  drop?(reason: unknown): void;
}

/**
 * Starts commands in the order given, whoever gives them. One that needs something still on its way waits, and
 * those after it with it, so typing ahead of a slow server acts on the intended rows.
 */
export class Runner {
  /** The latest command line that `.` can repeat. */
  lastEdit: string | undefined;
  readonly #context: Context;
  #jobs: Job[] = [];
  #busySince: number | undefined;
  /** The latest edit that is still gathering its songs. */
  #editing: Promise<void> | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Resolves once every edit that has started has become a write. */
  get editsMade(): Promise<void> | undefined {
    return this.#editing;
  }

  /** For how many milliseconds one job has been holding back the others. */
  get heldFor(): number | undefined {
    return this.#busySince === undefined ? undefined : performance.now() - this.#busySince;
  }

  /** Runs a line behind all that is waiting. Never rejects. */
  run(line: string): Promise<CommandResult> {
    return new Promise((ended) => this.add(this.lineJob(line, { ended })));
  }

  lineJob(line: string, presenter: Presenter): Job {
    return {
      perform: () => this.start(() => parseLine(this.#context.table, line), presenter),
      drop: (reason) => presenter.ended(refusal(reason)),
    };
  }

  add(job: Job): void {
    this.#jobs.push(job);
    this.#drain();
  }

  addFirst(...jobs: Job[]): void {
    this.#jobs.unshift(...jobs);
    this.#drain();
  }

  takeWaiting(): Job[] {
    return this.#jobs.splice(0);
  }

  /** For a job to call. The promise, if there is one, is what later jobs have to wait for. */
  start(read: () => Invocation, presenter: Presenter): Promise<void> | undefined {
    const refuse = (error: unknown): undefined => void presenter.ended(refusal(error));
    try {
      const invocation = read();
      return (
        invocation.command.switches
          ? this.#switch(invocation, presenter)
          : this.#whenReady(invocation, presenter)
      )?.catch(refuse);
    } catch (error) {
      return refuse(error);
    }
  }

  /** Runs an action and presents its reply. With `takesTurn`, later edits wait until its effect is in the state. */
  perform(action: () => Done, takesTurn: boolean, presenter: Presenter): void {
    const { tasks } = this.#context;
    const settle = (reply: Reply): Promise<void> | undefined => {
      const ending = present(reply, presenter);
      if (ending) void tasks.add(ending);
      return typeof reply === 'object' && 'shown' in reply && !reply.shown ? ending : undefined;
    };
    const done = action();
    const work =
      done instanceof Promise ? done.then(settle, (error) => presenter.ended(refusal(error))) : settle(done);
    const task = work && tasks.add(work);
    if (!task || !takesTurn) return;
    const turn = Promise.all([this.#editing, task]).then(() => {
      if (this.#editing === turn) this.#editing = undefined;
    });
    this.#editing = turn;
  }

  #drain(): void {
    const { tasks, notifier } = this.#context;
    while (this.#busySince === undefined && this.#jobs.length > 0) {
      this.#busySince = performance.now();
      let wait: Promise<void> | undefined;
      try {
        wait = this.#jobs.shift()?.perform();
      } catch (error) {
        notifier.complain(error);
      }
      const goOn = (): void => {
        this.#busySince = undefined;
        this.#drain();
      };
      if (wait) void tasks.add(wait.finally(goOn));
      else this.#busySince = undefined;
    }
  }

  #whenReady(invocation: Invocation, presenter: Presenter): Promise<void> | undefined {
    const { command, args } = invocation;
    const needs = command.needs ?? [];
    const wait = unmetNeed(this.#context, needs, this.#editing);
    if (wait) return wait.then(() => this.#whenReady(invocation, presenter));
    this.perform(() => invoke(this.#context, invocation), takesTurn(needs), presenter);
    if (command.repeatable) this.lastEdit = [command.name, ...args].join(' ');
    return undefined;
  }

  async #switch(invocation: Invocation, presenter: Presenter): Promise<void> {
    const unmet = (): Promise<void> | undefined =>
      unmetNeed(this.#context, invocation.command.needs ?? [], this.#editing);
    try {
      for (let wait = unmet(); wait; wait = unmet()) await wait;
      await present(await invoke(this.#context, invocation), presenter);
    } catch (error) {
      const dropped = this.takeWaiting();
      for (const job of dropped) job.drop?.(error);
      throw dropped.length > 0
        ? new Error(`${count(dropped.length, 'key')} typed ahead dropped · ${explain(error)}`)
        : error;
    }
  }
}
