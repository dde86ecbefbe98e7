import { basename } from 'node:path';
import type { Keymap } from '../../commands/input/keymap.ts';
import { defaultKeymap } from '../../commands/input/keymap.ts';
import { COMMANDS } from '../../commands/table.ts';
import type { Settings } from '../../config/settings.ts';
import { THEMES, type ThemeName } from '../../config/theme.ts';
import { watchFile } from '../../system/watch-file.ts';
import { type Flags, loadConfig } from './load-config.ts';
import type { LoadedConfig } from './read-config.ts';

/** The settings in force, which change when the config file is saved. */
export interface LiveConfig {
  readonly settings: Settings;
  readonly keymap: Keymap;
  /** What is wrong with the file, whose last good settings then stay in force. */
  readonly problem: string | undefined;
  /** Returns a function that ends the watch. */
  watch(onChange: () => void): () => void;
}

function inForce(
  { settings, keymap }: LoadedConfig,
  { lean, mouse }: Flags,
): Pick<LiveConfig, 'settings' | 'keymap'> {
  return {
    settings: { ...settings, ...(lean && { lean }), ...(mouse === false && { mouse }) },
    keymap: keymap ?? defaultKeymap(COMMANDS),
  };
}

/** The footer has one line, so the folder is left out. */
function brief(path: string, { problems: [first, ...others] }: LoadedConfig): string | undefined {
  const problem = first?.replace(path, () => basename(path));
  return others.length > 0 ? `${problem} (+${others.length} more)` : problem;
}

export function watchedConfig(
  path: string,
  first: LoadedConfig,
  flags: Flags,
  env: NodeJS.ProcessEnv,
): LiveConfig {
  let latest = first;
  const config = {
    ...inForce(first, flags),
    problem: brief(path, first),
    watch(onChange: () => void): () => void {
      let turn = 0;
      const reload = async (): Promise<void> => {
        const mine = ++turn;
        const loaded = await loadConfig(flags, env);
        if (mine !== turn || (loaded.text === latest.text && loaded.problems[0] === latest.problems[0]))
          return;
        latest = loaded;
        config.problem = brief(path, loaded);
        if (!config.problem) Object.assign(config, inForce(loaded, flags));
        onChange();
      };
      const stop = watchFile(path, () => void reload());
      return () => {
        turn++;
        stop();
      };
    },
  };
  return config;
}

export interface SwitchableConfig extends LiveConfig {
  /** Holds until tacet quits or the file names another theme. The user's own styles stay. */
  useTheme(name: ThemeName): void;
}

function withTheme(settings: Settings, name: ThemeName): Settings {
  const { styles } = settings.themeChoice;
  return { ...settings, theme: { ...THEMES[name], ...styles }, themeChoice: { name, styles } };
}

export function withThemeSwitch(file: LiveConfig): SwitchableConfig {
  let switched: { readonly from: ThemeName; readonly settings: Settings } | undefined;
  const useTheme = (name: ThemeName): void => {
    switched = { from: file.settings.themeChoice.name, settings: withTheme(file.settings, name) };
  };
  return {
    get settings(): Settings {
      return switched?.settings ?? file.settings;
    },
    get keymap(): Keymap {
      return file.keymap;
    },
    get problem(): string | undefined {
      return file.problem;
    },
    useTheme,
    watch: (onChange) =>
      file.watch(() => {
        if (switched?.from === file.settings.themeChoice.name) useTheme(switched.settings.themeChoice.name);
        else switched = undefined;
        onChange();
      }),
  };
}
