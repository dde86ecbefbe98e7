import type { Keymap } from '../commands/keymap.ts';
import type { State } from '../store/state.ts';
import type { Theme } from './theme.ts';

/** All that a frame is drawn from. */
export interface View {
  readonly state: State;
  readonly theme: Theme;
  readonly keymap: Keymap;
  /** The time of the frame, by `performance.now()`. */
  readonly now: number;
}
