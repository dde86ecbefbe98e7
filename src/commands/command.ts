import type { Item } from '../model/items.ts';
import type { ScreenName } from '../model/layout/screens.ts';
import type { Done } from '../model/reply.ts';
import type { Ui } from '../store/open-ui.ts';
import type { Keymap } from './input/keymap.ts';
import type { Shell } from './shell/shell.ts';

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
export interface Command {
  readonly name: string;
  /** Other names for it on the `:` line. */
  readonly aliases?: readonly string[];
  readonly description: string;
  readonly topic: Topic;
  readonly args?: readonly Argument[];
  /** Default key sequences, each with the arguments that it passes. */
  readonly keys?: Readonly<Record<string, string>>;
  /** The only screen on which the default keys work. */
  readonly keysOn?: ScreenName;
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
