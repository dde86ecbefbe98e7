import { MpdArgumentError } from '../errors.ts';
import { type Argument, requestLine } from '../wire/quote.ts';
import { nothing, type Reader } from './readers.ts';
import { isAtLeast } from './version.ts';

export interface Traits {
  /** The protocol version that this form of the command needs. */
  readonly since?: string | undefined;
  /** The line for a server older than `since`, if there is one that means the same. */
  readonly olderLine?: string | undefined;
  /**
   * The line to send in its place to a server before this version, which would take it but answer wrongly.
   * @internal
   */
  readonly workaround?: { readonly before: string; readonly line: string } | undefined;
  /** It changes something on the server, so background requests given later wait for it. */
  readonly writes?: boolean;
  /** Its reply can overflow MPD's output buffer. */
  readonly large?: boolean;
  /** `side`: on a side connection unless told otherwise. `main`: never on one. */
  readonly route?: 'side' | 'main';
  /** It does not work inside a command list. */
  readonly alone?: boolean;
  /** Its timeout closes the connection, even if it is shorter than the client's. */
  readonly heartbeat?: boolean;
  /** Records what the command changed about the connection, so that the next connection is set up alike. */
  readonly remember?: (setup: ConnectionSetup, command: Command<unknown>) => void;
}

/** A request to MPD together with the way to read its reply. Give it to `run` or `batch`. */
export interface Command<T> extends Traits {
  readonly name: string;
  readonly line: string;
  readonly reader: () => Reader<T>;
  /** Why it could not be built. Running it rejects with this. */
  readonly refusal?: unknown;
}

/** What MPD forgets with each connection, kept as the commands that set it up again. */
export interface ConnectionSetup {
  password: Command<unknown> | undefined;
  partition: Command<unknown> | undefined;
  binaryLimit: Command<unknown> | undefined;
  tagTypes: Command<unknown>[];
  features: Command<unknown>[];
  readonly subscriptions: Map<string, Command<unknown>>;
  /** Goes up with each change, which tells a side connection that it is out of date. */
  revision: number;
  /** Everything but the password and the subscriptions. */
  settings(): Command<unknown>[];
}

export function query<T>(
  name: string,
  args: readonly Argument[],
  reader: () => Reader<T>,
  traits?: Traits,
): Command<T> {
  return { name, line: requestLine(name, args), reader, ...traits };
}

/** A command that changes something and answers with a bare OK. */
export function action(name: string, args: readonly Argument[] = [], traits?: Traits): Command<void> {
  return { name, line: requestLine(name, args), reader: nothing, writes: true, ...traits };
}

/** Refuses what is not a command: most often a method's promise, or a line of the protocol. */
export function checkCommands(list: readonly Command<unknown>[]): void {
  if (!Array.isArray(list))
    throw new MpdArgumentError('batch takes an array, as in batch([commands.status()])');
  if (list.every((command) => typeof command?.line === 'string')) return;
  const promises = list.filter((command) => command instanceof Promise);
  // Nobody else holds these, so a failure of theirs would end the process before this error is seen.
  void Promise.allSettled(promises);
  throw new MpdArgumentError(
    promises.length > 0
      ? 'Expected a command, not the promise of one that is already sent: write commands.status(), not mpd.status()'
      : "Expected a command: write commands.status(), or commands.raw('status') for a name in the protocol",
  );
}

export function lineFor(command: Command<unknown>, version: string): string {
  const { since, workaround } = command;
  if (!since || isAtLeast(version, since))
    return workaround && !isAtLeast(version, workaround.before) ? workaround.line : command.line;
  if (command.olderLine) return command.olderLine;
  throw new MpdArgumentError(
    `This form of "${command.name}" needs MPD ${since}, but the server speaks ${version}`,
  );
}
