import type { LiveConfig } from '../../src/app/settings/live-config.ts';
import { defaultKeymap } from '../../src/commands/input/keymap.ts';
import { COMMANDS } from '../../src/commands/table.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../src/config/settings.ts';

/** A config that no file is behind. */
export function fixedConfig(changes: Partial<Settings> = {}): LiveConfig {
  return {
    settings: { ...DEFAULT_SETTINGS, ...changes },
    keymap: defaultKeymap(COMMANDS),
    problem: undefined,
    watch: () => () => undefined,
  };
}
