import { isFinished } from '../model/write-result.ts';
import { count, sentence } from '../text/wording.ts';
import type { Context } from './command.ts';
import type { CommandResult, Presenter } from './result.ts';

const MOST_EDITS_NAMED = 3;

function labelOf(edits: readonly string[]): string {
  const named = edits.map((claim) => claim.charAt(0).toLowerCase() + claim.slice(1));
  return named.length > MOST_EDITS_NAMED
    ? `${named[0]}, and ${count(named.length - 1, 'more edit')}`
    : named.join(', ');
}

/** The course of several lines that run as one: each after the one before has ended, and none after a failure. */
export class LineList {
  readonly #context: Context;
  readonly #presenter: Presenter;
  readonly #waiting: string[];
  readonly #makeStep: (label: string) => void;
  /** What each write has claimed. */
  readonly #edits: string[] = [];
  readonly #running: Promise<void>[] = [];
  #line = '';
  #failure: CommandResult | undefined;

  constructor(context: Context, lines: readonly string[], presenter: Presenter) {
    this.#context = context;
    this.#presenter = presenter;
    this.#waiting = [...lines];
    this.#makeStep = context.writes.gather();
  }

  /** The presenter for a command that starts now: one of the lines, or one that a line has handed on to. */
  follow(presenter: Presenter): Presenter {
    let ended: () => void;
    this.#running.push(new Promise((resolve) => (ended = resolve)));
    return {
      ...presenter,
      ended: (result) => {
        const { status, write, message } = result;
        if (write && status !== 'refused') this.#edits.push((status === 'done' && message) || this.#line);
        if (write ? !isFinished(write) : status !== 'done') this.#failure ??= result;
        presenter.ended(result);
        ended();
      },
    };
  }

  /** Undefined if all that has started has ended. */
  settled(): Promise<unknown> | undefined {
    return this.#running.length > 0 ? Promise.all(this.#running.splice(0)) : undefined;
  }

  insert(lines: readonly string[]): void {
    this.#waiting.unshift(...lines);
  }

  next(): string | undefined {
    const line = this.#failure ? undefined : this.#waiting.shift();
    this.#line = line ?? this.#line;
    return line;
  }

  end(): void {
    const label = labelOf(this.#edits);
    const failure = this.#failure;
    this.#makeStep(label);
    if (failure?.error !== undefined) {
      const message = `Stopped at "${this.#line}": ${failure.message}`;
      this.#presenter.ended({ status: failure.status, message, error: new Error(message) });
    } else if (!failure && this.#edits.length > 1) this.#context.notifier.offerUndo(sentence(label));
  }
}
