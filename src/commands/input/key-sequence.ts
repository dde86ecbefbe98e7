import { keyScreen } from '../../model/layout/screens.ts';
import type { Lists } from '../../store/ui/browsers.ts';
import { activeList } from '../../store/ui/browsers.ts';
import type { State } from '../../store/ui/state.ts';
import { type Bindings, bindingsOn, continuations, type Keymap } from './keymap.ts';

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
