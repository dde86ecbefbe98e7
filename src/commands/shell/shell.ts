import type { Reply } from '../../model/reply.ts';
import type { Argument, Command, Context, Need, Topic } from '../command.ts';

export interface Option {
  /** Without the dashes. */
  readonly name: string;
  readonly description: string;
  readonly value?: Argument;
}

/** Any command that has this option accepts losses that the player would ask about. */
export const FORCE: Option = { name: 'force', description: 'Go ahead even if something cannot be kept' };

export type Options = Readonly<Record<string, string | true | undefined>>;

/** One thing to print, in each of the ways that it can be asked for. */
export interface Row {
  /** The fields are a promise to scripts: add to them, but never rename or drop one. */
  readonly json: Readonly<Record<string, unknown>>;
  /** One line, or several. */
  readonly text: string | readonly string[];
  /** The text is a name that another command takes, so a pipe gets it unaltered. */
  readonly exact?: boolean;
  /** The value of a `--format` field, by its name in lower case. Default: the JSON field. */
  field?(name: string): string | undefined;
}

export interface Streams {
  readonly env: NodeJS.ProcessEnv;
  readonly options: Options;
  /** Prints a line, or in JSON an object; without a row nothing, or `null`. */
  printOne(row: Row | undefined): Promise<void>;
  /** Prints a line for each item, or in JSON one array. */
  printList<T>(items: Iterable<T> | AsyncIterable<T>, toRow: (item: T) => Row): Promise<void>;
  /** Prints the row unless it would look like the one before. */
  printChange(row: Row): Promise<void>;
  /** Refuses a terminal. */
  writeBinary(data: Buffer): Promise<void>;
  /** A line on standard error that does not make the command fail. */
  warn(text: string): void;
  /** The lines of standard input that are not empty. Refuses a terminal. */
  readLines(): Promise<string[]>;
}

export interface ShellContext extends Streams, Context {
  /** Runs the command as the player would, once its needs are met. */
  perform(args: readonly string[]): Promise<Reply>;
}

/** How a command differs in the shell. With nothing set, its own `run` gets its own arguments. */
export interface Shell {
  readonly description?: string;
  readonly topic?: Topic;
  readonly args?: readonly Argument[];
  readonly needs?: readonly Need[];
  readonly options?: readonly Option[];
  /** What `--format` can name. A command that has fields also takes `--json`. */
  readonly fields?: readonly string[];
  /** Its argument is another way to give `--format`. */
  readonly takesFormat?: boolean;
  /** It outlasts connections, so it starts without one. */
  readonly lasting?: boolean;
  run?(context: ShellContext, args: readonly string[]): Promise<Reply>;
  /** In place of `run`, for a command that has no use for a server. */
  runAlone?(streams: Streams, args: readonly string[]): Promise<void>;
}

export interface ShellOnlyCommand extends Pick<Command, 'name' | 'description' | 'topic' | 'args'> {
  readonly shell: Shell;
}
