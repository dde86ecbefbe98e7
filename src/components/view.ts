import type { Keymap } from '../commands/keymap.ts';
import type { Settings } from '../config/settings.ts';
import type { Theme } from '../config/theme.ts';
import type { State } from '../store/state.ts';
import type { Capabilities } from '../terminal/capabilities.ts';

/** All that a frame is drawn from. */
export interface View {
  readonly state: State;
  readonly settings: Settings;
  readonly theme: Theme;
  readonly capabilities: Capabilities;
  readonly serverName: string | undefined;
  readonly keymap: Keymap;
  /** The time of the frame, by `performance.now()`. */
  readonly now: number;
}
