import type { Item } from '../model/items.ts';
import type { Done, Reply } from '../model/write-result.ts';
import type { Ui } from '../store/open-ui.ts';
import type { DefaultKeys, Keymap } from './input/keymap.ts';

/** What commands need from the program around them. */
export interface Host {
  readonly env: NodeJS.ProcessEnv;
  quit(): void;
  suspend(): void;
  redraw(): void;
  /** Puts text on the clipboard of the machine that the user sits at. */
  copy(text: string): void;
  serverNames(): readonly string[];
  switchServer(name: string): Promise<void>;
  themeNames(): readonly string[];
  currentTheme(): string;
  /** Takes one of `themeNames`. */
  switchTheme(name: string): void;
  /** Runs a task that needs the terminal for itself. */
  handOver<T>(task: () => Promise<T>): Promise<T>;
}

/** What a command has to work with. It takes the few members that it needs. */
export interface Context extends Ui {
  readonly host: Host;
  readonly table: readonly Command[];
  readonly keymap: Keymap;
  /** The latest command line that `.` can repeat. */
  readonly lastEdit: string | undefined;
  /** The rows that the command's address names. They take the place of the selection. */
  readonly addressed?: readonly Item[] | undefined;
  /** Runs a command line, or a list of them, as the next step of this one, ahead of any that are waiting. */
  execute(line: string): void;
}

export interface Argument {
  readonly name: string;
  readonly optional?: boolean;
  /** `rest` takes the remaining text as it is; `many` takes the remaining words. Default: one word. */
  readonly takes?: 'rest' | 'many';
  /** It names a file on this machine, which the shell completes by itself. */
  readonly isFile?: boolean;
  /** Throws for a value that can never be right, so that a binding is refused before its key is pressed. */
  check?(text: string): unknown;
  /** `complete` gives only what fits the typed text, in its own order. */
  readonly narrowsItself?: boolean;
  complete?(context: Context, typed: string): readonly string[] | Promise<readonly string[]>;
}

export type Topic =
  'General' | 'Playback' | 'Lists' | 'Songs' | 'Editing' | 'Queue' | 'Library' | 'Playlists' | 'Server';

/**
 * What must hold before a command runs. Each implies those before it in its row:
 * `list` (the list on screen has loaded), `selection` (so have the selected rows);
 * `server` (connected), `turn` (earlier edits have been made; also `list`), `queue` (every row of it has its id),
 * `queue-in-view` (it takes edits, though other rows may still lack their ids).
 */
export type Need = 'list' | 'selection' | 'server' | 'turn' | 'queue' | 'queue-in-view';

/** One thing that a user can do. Keys, the `:` line, help, hints, the config file and the shell all read this. */
export interface Command extends DefaultKeys {
  /** Other names for it on the `:` line. */
  readonly aliases?: readonly string[];
  readonly description: string;
  readonly topic: Topic;
  readonly args?: readonly Argument[];

  readonly needs?: readonly Need[];
  /** It takes an address though it does not need `selection`. Those that need it all take one. */
  readonly takesRows?: boolean;
  /** It changes what later keys act on, so they wait for it, and are dropped if it fails. */
  readonly switches?: boolean;
  /** Whether `.` repeats it. */
  readonly repeatable?: boolean;
  /** Whether a count typed before its key, as in `5j`, becomes its argument. */
  readonly countable?: boolean;
  /** Makes it a subcommand of `tacet` as well. */
  readonly shell?: Shell;
  /** Why the command cannot run right now. */
  unavailable?(context: Context): string | undefined;
  run(context: Context, args: readonly string[]): Done;
}

export function keys(...sequences: string[]): Record<string, string> {
  return Object.fromEntries(sequences.map((sequence) => [sequence, '']));
}

export function takesAddress({ takesRows, needs }: Command): boolean {
  return takesRows ?? needs?.includes('selection') ?? false;
}

export type Signature = Pick<Command, 'name' | 'args'>;

export function usageOf({ name, args = [] }: Signature): string {
  const words = args.map((arg) => {
    const word = arg.takes === 'many' ? `${arg.name}…` : arg.name;
    return arg.optional ? `[${word}]` : word;
  });
  return [name, ...words].join(' ');
}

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
  /** The command outlasts connections, so it starts without one. */
  readonly lasting?: boolean;
  run?(context: ShellContext, args: readonly string[]): Promise<Reply>;
  /** In place of `run`, for a command that has no use for a server. */
  runAlone?(streams: Streams, args: readonly string[]): Promise<void>;
}

export interface ShellOnlyCommand extends Pick<Command, 'name' | 'description' | 'topic' | 'args'> {
  readonly shell: Shell;
}
