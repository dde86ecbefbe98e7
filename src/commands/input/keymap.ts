import type { ScreenName } from '../../model/layout/screens.ts';
import { keyScreen } from '../../model/layout/screens.ts';
import type { Lists } from '../../store/ui/browsers.ts';
import { activeList } from '../../store/ui/browsers.ts';
import type { State } from '../../store/ui/state.ts';

/** From a key sequence such as `g g` to a command line. */
export type Bindings = ReadonlyMap<string, string>;

export interface Keymap {
  readonly global: Bindings;
  /** These hide the global bindings that they clash with. An empty line only hides. */
  readonly screens: Readonly<Partial<Record<ScreenName, Bindings>>>;
  /** Digits are counts, and in a range one press does for a doubled key such as `d d`. */
  readonly vim?: boolean;
}

/** Two sequences cannot both be in force if they are equal or one begins the other. */
export function clash(one: string, other: string): boolean {
  return `${one} `.startsWith(`${other} `) || `${other} `.startsWith(`${one} `);
}

/** Those of `bindings` that clash with none of `winners`. */
export function clearOf(bindings: Bindings, winners: Bindings): [string, string][] {
  const taken = [...winners.keys()];
  return [...bindings].filter(([sequence]) => !taken.some((winner) => clash(winner, sequence)));
}

/** The part of a command's record that gives its default keys. */
export interface DefaultKeys {
  readonly name: string;
  /** Default key sequences, each with the arguments that it passes. */
  readonly keys?: Readonly<Record<string, string>>;
  /** The only screen on which the default keys work. */
  readonly keysOn?: ScreenName;
}

export function defaultKeymap(table: readonly DefaultKeys[]): Keymap {
  const global = new Map<string, string>();
  const screens: Partial<Record<ScreenName, Map<string, string>>> = {};
  for (const { name, keys = {}, keysOn } of table) {
    if (keysOn) screens[keysOn] ??= new Map();
    const bindings = (keysOn && screens[keysOn]) || global;
    for (const [sequence, args] of Object.entries(keys)) bindings.set(sequence, `${name} ${args}`.trim());
  }
  return { global, screens };
}

const merged = new WeakMap<Keymap, Map<ScreenName | undefined, Bindings>>();

/** The bindings in force on a screen; without one, those that work everywhere. */
export function bindingsOn(keymap: Keymap, screen: ScreenName | undefined): Bindings {
  const byScreen = merged.get(keymap) ?? new Map<ScreenName | undefined, Bindings>();
  const own = screen && keymap.screens[screen];
  const bindings =
    byScreen.get(screen) ??
    (own ? new Map([...own, ...clearOf(keymap.global, own)].filter(([, line]) => line)) : keymap.global);
  merged.set(keymap, byScreen.set(screen, bindings));
  return bindings;
}

/** The keys that can follow a prefix, with what each would run. */
export function continuations(bindings: Bindings, prefix: readonly string[]): [string, string][] {
  const start = `${prefix.join(' ')} `;
  return [...bindings].flatMap(([sequence, line]): [string, string][] =>
    sequence.startsWith(start) ? [[sequence.slice(start.length), line]] : [],
  );
}

const KEY_LABELS: Record<string, string> = {
  pageup: 'PgUp',
  pagedown: 'PgDn',
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  delete: 'Del',
};

function keyLabel(key: string): string {
  if ([...key].length === 1) return key;
  // With Alt, the case of a letter matters.
  if (/^alt-.$/u.test(key)) return `Alt-${key.slice(4)}`;
  return KEY_LABELS[key] ?? key.replace(/(^|-)[^-]/gu, (start) => start.toUpperCase());
}

export function sequenceLabel(sequence: string): string {
  const labels = sequence.split(' ').map(keyLabel);
  return labels.join(labels.every((label) => label.length === 1) ? '' : ' ');
}

const labelsByLine = new WeakMap<Bindings, Map<string, readonly string[]>>();

/** Remembered, since tabs and hints ask on every frame. */
export function keysFor(bindings: Bindings, line: string): readonly string[] {
  const known = labelsByLine.get(bindings) ?? new Map<string, readonly string[]>();
  const labels = known.get(line);
  if (labels) return labels;
  const found: string[] = [];
  bindings.forEach((bound, sequence) => {
    if (bound === line) found.push(sequenceLabel(sequence));
  });
  labelsByLine.set(bindings, known.set(line, found));
  return found;
}

/** Replaces each `{command line}` by its first key, or by the way to type it. */
export function withKeys(text: string, keymap: Keymap, screen: ScreenName): string {
  return text.replace(/\{([a-z][^}]*)\}/g, (_, line: string) => {
    const everywhere = [bindingsOn(keymap, screen), ...Object.values(keymap.screens)];
    return everywhere.flatMap((bindings) => keysFor(bindings, line))[0] ?? `:${line}`;
  });
}

const LONGEST_COUNT = 7;

/** What decides the meaning of a key. */
export type KeyState = Lists & Pick<State, 'screen' | 'prefix'>;

export interface KeyStep {
  /** The keys so far, if more must follow. */
  readonly prefix: readonly string[];
  readonly line?: string;
  readonly count?: string;
}

export function activeBindings(keymap: Keymap, state: KeyState): Bindings {
  const bindings = bindingsOn(keymap, state.overlay ? undefined : keyScreen(state));
  if (!keymap.vim || activeList(state)?.anchor === undefined) return bindings;
  return new Map(
    [...bindings].map(([sequence, line]) => [
      line === 'cut' || line === 'yank' ? sequence.replace(/^(\S+) \1$/, '$1') : sequence,
      line,
    ]),
  );
}

function begins(bindings: Bindings, keys: readonly string[]): boolean {
  return bindings.has(keys.join(' ')) || continuations(bindings, keys).length > 0;
}

/** The digits and the other keys of the pending prefix. A digit that is bound starts no count. */
export function splitCount(keymap: Keymap, state: KeyState): [count: string, keys: readonly string[]] {
  const { prefix } = state;
  if (!keymap.vim || begins(activeBindings(keymap, state), prefix.slice(0, 1))) return ['', prefix];
  const end = prefix.findIndex((key) => !/^\d$/.test(key));
  return end < 0 ? [prefix.join(''), []] : [prefix.slice(0, end).join(''), prefix.slice(end)];
}

/** Where a key leads, by the first of its readings that leads anywhere. */
export function followKey(keymap: Keymap, state: KeyState, readings: readonly string[]): KeyStep {
  const bindings = activeBindings(keymap, state);
  const [count, typed] = splitCount(keymap, state);
  for (const key of readings) {
    const bound = begins(bindings, [...typed, key]);
    const counts =
      keymap.vim && typed.length === 0 && (count ? /^\d$/.test(key) : !bound && /^[1-9]$/.test(key));
    if (counts) return { prefix: [...state.prefix, key].slice(0, LONGEST_COUNT) };
    const line = bindings.get([...typed, key].join(' '));
    if (line !== undefined) return { prefix: [], line, count };
    if (bound) return { prefix: [...state.prefix, key] };
  }
  return { prefix: [] };
}
