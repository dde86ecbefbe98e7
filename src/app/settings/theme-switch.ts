import type { Keymap } from '../../commands/input/keymap.ts';
import type { Settings } from '../../config/settings.ts';
import { THEMES, type ThemeName } from '../../config/themes.ts';
import type { LiveConfig } from './live-config.ts';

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
