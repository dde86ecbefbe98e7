import { onAbort } from '../abort.ts';
import { checkTimeout } from '../address.ts';
import { type Command, checkCommands } from '../protocol/command.ts';
import { type Builder, type CommandTable, commands } from '../protocol/table.ts';
import { spelledAsMpd, type TagInput } from '../protocol/tags.ts';
import { Request } from '../wire/request.ts';

export interface CallOptions {
  /** Aborting rejects with the signal's reason. A command that has gone out still runs. */
  signal?: AbortSignal | undefined;
  /** How long MPD may stay silent, in milliseconds. */
  timeout?: number | undefined;
  /** Whether to use a side connection. By default, database listings and pictures do. */
  background?: boolean | undefined;
  /** `false` rejects at once while there is no connection, instead of waiting for one. */
  wait?: boolean | undefined;
  /** Song records carry only these tags, on servers that can leave the others out. */
  tags?: readonly TagInput[] | undefined;
}

export type ResultOf<C> = C extends Command<infer T> ? T : never;
export type ResultsOf<L extends readonly Command<unknown>[]> = { -readonly [I in keyof L]: ResultOf<L[I]> };

type CommandMethods = {
  [N in Exclude<keyof CommandTable, 'prio' | 'prioId'>]: (
    ...args: Parameters<CommandTable[N]>
  ) => Promise<ResultOf<ReturnType<CommandTable[N]>>>;
};

export type Send = (request: Request) => Promise<unknown>;

function runsInBackground(list: readonly Command<unknown>[], wanted: boolean | undefined): boolean {
  if (wanted === undefined) return list.every(({ route }) => route === 'side');
  return wanted && !list.some(({ route, remember }) => route === 'main' || remember);
}

/** Gives its subclass one method for each entry of the command table. */
const WithCommandMethods = class {} as new () => CommandMethods;

/** The commands of a client, with some options applied to each. No method throws; they reject. */
export class Runner extends WithCommandMethods {
  readonly #send: Send;
  readonly #options: CallOptions;

  constructor(send: Send, options: CallOptions = {}) {
    super();
    this.#send = send;
    this.#options = options;
  }

  run<T>(command: Command<T>): Promise<T> {
    return this.#submit([command], false) as Promise<T>;
  }

  /**
   * Runs commands as one command list, with no other client's in between. It stops at the first
   * failure and undoes nothing. Past `LIMITS.commandList` it goes as several lists, one after another.
   */
  batch<const L extends readonly Command<unknown>[]>(list: L): Promise<ResultsOf<L>> {
    return this.#submit(list, true) as Promise<ResultsOf<L>>;
  }

  #submit(given: readonly Command<unknown>[], list: boolean): Promise<unknown> {
    try {
      checkCommands(given);
      const { signal, timeout, wait } = this.#options;
      const tags = this.#options.tags && [this.#options.tags].flat().map(spelledAsMpd);
      signal?.throwIfAborted();
      if (timeout !== undefined) checkTimeout(timeout);
      if (given.length === 0) return Promise.resolve([]);
      const background = runsInBackground(given, this.#options.background);
      const request = new Request(list ? [...given] : given, { list, timeout, tags, wait, background });
      if (signal) request.onSettled = onAbort(signal, () => request.reject(signal.reason));
      return this.#send(request);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}

for (const [name, build] of Object.entries<Builder>(commands)) {
  Object.defineProperty(WithCommandMethods.prototype, name, {
    configurable: true,
    writable: true,
    value(this: Runner, ...args: never[]): Promise<unknown> {
      return this.run(build(...args));
    },
  });
}
