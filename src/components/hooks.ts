import { createContext, useContext } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Keymap } from '../commands/input/keymap.ts';
import type { Settings } from '../config/settings.ts';
import type { Theme } from '../config/theme.ts';
import type { FrameState, FrameStore } from '../store/ui/frame-clock.ts';
import type { State } from '../store/ui/state.ts';

/** How things are drawn. It changes only with the config. */
export interface Look {
  readonly settings: Settings;
  readonly theme: Theme;
  readonly keymap: Keymap;
  readonly serverName: string | undefined;
}

export const LookContext = createContext<Look | undefined>(undefined);
export const FrameContext = createContext<FrameStore | undefined>(undefined);

export function useLook(): Look {
  return useContext(LookContext) as Look;
}

/** Renders the component again only when the selected value has changed; an object, by its members. */
export function usePlayer<T>(selector: (state: FrameState) => T): T {
  return useStore(useContext(FrameContext) as FrameStore, useShallow(selector));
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
