import type { Keymap } from '../../commands/input/keymap.ts';
import type { Settings } from '../../config/settings.ts';

export interface LoadedConfig {
  /** Of a file with problems, only the servers are kept, and only if the problems lie elsewhere. */
  readonly settings: Settings;
  /** Undefined for the default keys. */
  readonly keymap?: Keymap;
  /** Each starts with the file's path. */
  readonly problems: readonly string[];
  /** A problem may be hiding which server the user means. */
  readonly serverInDoubt: boolean;
  /** Keys that lost their use to one of the user's. */
  readonly notes?: readonly string[];
  /** Undefined if no file was read. */
  readonly text?: string;
}
