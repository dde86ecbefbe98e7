import { defaultKeymap, type Keymap } from '../commands/keymap.ts';
import { COMMANDS } from '../commands/table.ts';
import { DEFAULT_SETTINGS, type Settings } from '../config/settings.ts';

/** The settings in force, which change when the config file is saved. */
export interface LiveConfig {
  readonly settings: Settings;
  readonly keymap: Keymap;
  /** What is wrong with the file, whose last good settings then stay in force. */
  readonly problem: string | undefined;
  /** Returns a function that ends the watch. */
  watch(onChange: () => void): () => void;
}

export function fixedConfig(changes: Partial<Settings> = {}): LiveConfig {
  return {
    settings: { ...DEFAULT_SETTINGS, ...changes },
    keymap: defaultKeymap(COMMANDS),
    problem: undefined,
    watch: () => () => undefined,
  };
}
