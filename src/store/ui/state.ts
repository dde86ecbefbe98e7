import { createStore } from 'zustand/vanilla';
import type { Size } from '../../model/layout/tree.ts';
import type { StoreOf } from '../session/slice.ts';
import type { SessionState } from '../session-state.ts';
import { createSessionState } from '../session-state.ts';
import type { BrowsersSlice } from './browsers.ts';
import { createBrowsersSlice } from './browsers.ts';
import type { FocusSlice } from './focus.ts';
import { createFocusSlice } from './focus.ts';
import type { MessagesSlice } from './messages.ts';
import { createMessagesSlice } from './messages.ts';
import type { PicturesSlice } from './pictures.ts';
import { createPicturesSlice } from './pictures.ts';
import type { HitsSlice, PromptSlice } from './prompt.ts';
import { createHitsSlice, createPromptSlice } from './prompt.ts';
import { createSoundSlice, createWaveformSlice, type SoundSlice, type WaveformSlice } from './sound.ts';

/** The player's whole state: that of its session, and what is on screen. */
export type State = SessionState &
  FocusSlice &
  BrowsersSlice &
  PromptSlice &
  HitsSlice &
  MessagesSlice &
  PicturesSlice &
  WaveformSlice &
  SoundSlice;

export type Store = StoreOf<State>;

/** The functions in the state. They never change, so any snapshot has them. */
export type Actions = {
  readonly [Name in keyof State as State[Name] extends (...args: never[]) => unknown
    ? Name
    : never]: State[Name];
};

export function createPlayerStore(size: Size): Store {
  return createStore<State>((set, get) => ({
    ...createSessionState(set, get),
    ...createFocusSlice(set, get),
    ...createBrowsersSlice(size, set, get),
    ...createPromptSlice(set, get),
    ...createHitsSlice(set, get),
    ...createMessagesSlice(set, get),
    ...createPicturesSlice(set),
    ...createWaveformSlice(set),
    ...createSoundSlice(set),
  }));
}
