import { type ConfigSection, SECTIONS } from './options.ts';
import type { FieldsOf, GroupOf, Options, Section } from './records.ts';
import type { ThemeChoice } from './theme.ts';

export { BUILT_IN_COLUMNS, type BuiltInColumn, type ColumnSetting, type CustomColumn } from './columns.ts';
export { PRESET_NAMES, type ServerSettings } from './options.ts';

/** Every field that the records in options.ts name, and what `theme` was made of. */
export type Fields = FieldsOf<ConfigSection> & { readonly themeChoice: ThemeChoice };

/** What the config file, the environment and the flags add up to. The preset goes into the keymap instead. */
export type Settings = Omit<Fields, 'preset'>;
export type PresetName = Fields['preset'];
/** Shell lines. */
export type Hooks = Settings['hooks'];

export function groupDefaults<T extends Options>(options: T): GroupOf<T> {
  const entries = Object.entries(options).flatMap(([key, { usual }]) =>
    usual === undefined ? [] : [[key, usual]],
  );
  return Object.fromEntries(entries);
}

function defaultsOf(section: Section): [field: string, value: unknown][] {
  if (section.field !== undefined)
    return [[section.field, section.usual ?? groupDefaults(section.options ?? {})]];
  return Object.values(section.options ?? {}).map(({ field, usual }) => [field, usual]);
}

const { preset: _preset, ...defaults } = Object.fromEntries(SECTIONS.flatMap(defaultsOf)) as Fields;

export const DEFAULT_SETTINGS: Settings = { ...defaults, themeChoice: { name: 'default', styles: {} } };
