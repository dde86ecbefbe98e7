import { createContext, useContext, useRef } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Keymap } from '../commands/input/keymap.ts';
import type { Settings } from '../config/settings.ts';
import type { Theme } from '../config/theme.ts';
import type { FrameState, FrameStore } from '../store/ui/frame-clock.ts';
import type { State } from '../store/ui/state.ts';

/** How things are drawn. It changes only with the config and the theme. */
export interface Look {
  readonly settings: Settings;
  readonly theme: Theme;
  readonly keymap: Keymap;
  readonly serverName: string | undefined;
}

export const LookContext = createContext<Look | undefined>(undefined);
export const FrameContext = createContext<FrameStore | undefined>(undefined);

function isSameRecord<T extends object>(a: T, b: T): boolean {
  if (a === b) return true;
  for (const key in a) if (a[key] !== b[key]) return false;
  for (const key in b) if (!(key in a)) return false;
  return true;
}

export function useLook(): Look {
  return useContext(LookContext) as Look;
}

/** Renders the component again only when the selected value has changed; an object, by its members. */
export function usePlayer<T>(selector: (state: FrameState) => T): T {
  return useStore(useContext(FrameContext) as FrameStore, useShallow(selector));
}

/** For a list of small records that is built anew each time: the component stays as it is while they are equal. */
export function useEqual<T extends object>(selector: (state: FrameState) => readonly T[]): readonly T[] {
  const last = useRef<readonly T[]>([]);
  return useStore(useContext(FrameContext) as FrameStore, (state) => {
    const next = selector(state);
    if (
      next.length !== last.current.length ||
      !next.every((item, at) => isSameRecord(item, last.current[at] as T))
    )
      last.current = next;
    return last.current;
  });
}

/** The look, with these fields of the state. */
export interface View<Field extends keyof State> extends Look {
  readonly state: Pick<State, Field>;
}

export function useView<Field extends keyof State>(...fields: readonly Field[]): View<Field> {
  const state = usePlayer((all: State) => {
    const picked = {} as Pick<State, Field>;
    for (const field of fields) picked[field] = all[field];
    return picked;
  });
  return { ...useLook(), state };
}
