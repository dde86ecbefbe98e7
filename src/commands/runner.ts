import { explain } from '../backend/errors.ts';
import type { Item } from '../model/items.ts';
import type { Done, Reply } from '../model/write-result.ts';
import { count } from '../text/wording.ts';
import { addressedRows } from './addressed-rows.ts';
import type { Command, Context, Need } from './command.ts';
import type { Invocation } from './command-line.ts';
import { invoke, LINE_BREAK, lineOf, parseLine } from './command-line.ts';
import { LineList } from './line-list.ts';
import { needsServer, takesTurn, unmetNeed } from './needs.ts';
import type { CommandResult, Presenter } from './result.ts';
import { present, refusal } from './result.ts';

/** Something that waits its turn. A promise holds back the jobs after it. */
export interface Job {
  perform(): Promise<void> | undefined;
  /** It will not be performed. */
  drop?(reason: unknown): void;
}

/** Addressed rows stand in for the selection, and are counted once earlier edits have been made. */
function needsOf({ command: { needs = [] }, address }: Invocation): readonly Need[] {
  return address ? [...needs.filter((need) => need !== 'selection'), 'turn'] : needs;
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
  readonly #running = new Set<Promise<CommandResult>>();
  #waiting: Command | undefined;
  /** The list of lines that is under way. */
  #list: LineList | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  /** The results to come of the commands that are at work on the server. */
  get running(): Promise<CommandResult>[] {
    return [...this.#running];
  }

  /** The command for the server that has not started, because something that it needs is still on its way. */
  get waiting(): Command | undefined {
    return this.#waiting;
  }

  /** For how many milliseconds one job has been holding back the others. */
  get heldFor(): number | undefined {
    return this.#busySince === undefined ? undefined : performance.now() - this.#busySince;
  }

  /** Runs a line behind all that is waiting. A line that it hands on to counts as its own. Never rejects. */
  run(line: string): Promise<CommandResult> {
    return new Promise((resolve) => {
      let [open, told]: [number, CommandResult | undefined] = [1, undefined];
      const presenter: Presenter = {
        ended(result): void {
          if (!told || (told.status === 'done' && (result.message || result.status !== 'done')))
            told = result;
          if (--open === 0) resolve(told);
        },
        execute: (next) => {
          if (open <= 0) return this.#context.execute(next);
          open++;
          this.addFirst(this.linesJob(next, presenter));
        },
      };
      this.add(this.lineJob(line, presenter));
    });
  }

  lineJob(line: string, presenter: Presenter): Job {
    return {
      perform: () => this.start(() => parseLine(this.#context.table, line), presenter),
      drop: (reason) => presenter.ended(refusal(reason)),
    };
  }

  /** Like `lineJob`, but it also takes a list of lines, which become one step to undo and to repeat. */
  linesJob(text: string, presenter: Presenter): Job {
    if (!text.includes(LINE_BREAK)) return this.lineJob(text, presenter);
    const begin = (): undefined => void this.#jobs.unshift(this.#listJob(text.split(LINE_BREAK), presenter));
    return {
      // An earlier edit that has yet to become a write must not join the list's step.
      perform: () => this.#editing?.then(begin) ?? begin(),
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
  start(read: () => Invocation, given: Presenter): Promise<void> | undefined {
    const presenter = this.#list?.follow(given) ?? given;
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

  /** Runs an action and presents its reply. If it takes a turn, later edits wait until its effect is in the state. */
  perform(action: () => Done, needs: readonly Need[], given: Presenter): void {
    const { tasks } = this.#context;
    const done = action();
    const presenter = needsServer(needs) ? this.#follow(given) : given;
    const settle = (reply: Reply): Promise<void> | undefined => {
      const ending = present(reply, presenter);
      if (ending) void tasks.add(ending);
      return typeof reply === 'object' && 'shown' in reply && !reply.shown ? ending : undefined;
    };
    const work =
      done instanceof Promise ? done.then(settle, (error) => presenter.ended(refusal(error))) : settle(done);
    const task = work && tasks.add(work);
    if (!task || !takesTurn(needs)) return;
    const turn = Promise.all([this.#editing, task]).then(() => {
      if (this.#editing === turn) this.#editing = undefined;
    });
    this.#editing = turn;
  }

  /** Counts a command as running until the presenter that this gives is told of its end. */
  #follow(presenter: Presenter): Presenter {
    let resolve: (result: CommandResult) => void;
    const running = new Promise<CommandResult>((ended) => (resolve = ended));
    this.#running.add(running);
    return {
      ...presenter,
      ended: (result) => {
        this.#running.delete(running);
        resolve(result);
        presenter.ended(result);
      },
    };
  }

  /** It stays first in line until the list has ended, so only what its lines hand on to can come in between. */
  #listJob(lines: readonly string[], presenter: Presenter): Job {
    const { table, tasks } = this.#context;
    // A list that repeats another is part of that one.
    if (this.#list) {
      this.#list.insert(lines);
      return { perform: () => undefined };
    }
    const list = new LineList(this.#context, lines, presenter);
    const commands: Command[] = [];
    const end = (): void => {
      this.#list = undefined;
      list.end();
      if (commands.some(({ repeatable }) => repeatable) && !commands.some(({ name }) => name === 'again'))
        this.lastEdit = lines.join(LINE_BREAK);
    };
    const job: Job = {
      perform: () => {
        const wait = list.settled();
        const line = wait ? undefined : list.next();
        if (!wait && line === undefined) return void end();
        this.#jobs.unshift(job);
        if (line === undefined) return wait?.then(() => undefined);
        return this.start(() => {
          const invocation = parseLine(table, line);
          commands.push(invocation.command);
          return invocation;
        }, presenter);
      },
      drop: () => void tasks.add(Promise.resolve(list.settled()).then(end)),
    };
    this.#list = list;
    return job;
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
    const { command, address } = invocation;
    const needs = needsOf(invocation);
    const wait = unmetNeed(this.#context, needs, this.#editing);
    if (wait) {
      this.#waiting = needsServer(needs) ? command : undefined;
      return wait
        .finally(() => (this.#waiting = undefined))
        .then(() => this.#whenReady(invocation, presenter));
    }
    const act = (addressed?: readonly Item[]): undefined => {
      const context = this.#contextFor(presenter, addressed);
      this.perform(() => invoke(context, invocation), needs, presenter);
      if (command.repeatable) this.lastEdit = lineOf(invocation);
    };
    return address ? addressedRows(this.#context, address).then(act) : act();
  }

  #contextFor({ execute }: Presenter, addressed: readonly Item[] | undefined): Context {
    return execute || addressed
      ? { ...this.#context, addressed, ...(execute && { execute }) }
      : this.#context;
  }

  async #switch(invocation: Invocation, presenter: Presenter): Promise<void> {
    const unmet = (): Promise<void> | undefined =>
      unmetNeed(this.#context, needsOf(invocation), this.#editing);
    try {
      for (let wait = unmet(); wait; wait = unmet()) await wait;
      const addressed = invocation.address && (await addressedRows(this.#context, invocation.address));
      await present(await invoke(this.#contextFor(presenter, addressed), invocation), presenter);
    } catch (error) {
      const dropped = this.takeWaiting();
      for (const job of dropped) job.drop?.(error);
      throw dropped.length > 0
        ? new Error(`${count(dropped.length, 'key')} typed ahead dropped · ${explain(error)}`)
        : error;
    }
  }
}
