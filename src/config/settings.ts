import type { Format } from '../text/format.ts';
import { DEFAULT_THEME, type Theme } from './theme.ts';

export interface ServerSettings {
  /** With `ssh`, as seen from that machine. */
  readonly host?: string;
  readonly port?: number;
  readonly password?: string;
  /** In seconds. */
  readonly timeout?: number;
  readonly ssh?: string;
}

export const PRESET_NAMES = ['default', 'vim', 'ncmpcpp', 'rmpc'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

/** The queue has these by default, in this order. */
export const BUILT_IN_COLUMNS = ['position', 'artist', 'title', 'album', 'rating', 'time'] as const;
export type BuiltInColumn = (typeof BUILT_IN_COLUMNS)[number];

export interface CustomColumn {
  readonly title: string;
  readonly format: Format;
  /** In cells; without it the column shares what is left. */
  readonly width?: number | undefined;
  readonly align?: 'left' | 'right' | undefined;
}

export type ColumnSetting = BuiltInColumn | CustomColumn;

/** Shell lines. */
export interface Hooks {
  readonly song_change?: string | undefined;
  readonly state_change?: string | undefined;
}

/** What the config file, the environment and the flags add up to. */
export interface Settings {
  readonly server: ServerSettings;
  readonly servers: Readonly<Record<string, ServerSettings>>;
  readonly theme: Theme;
  readonly colors: 'auto' | 'none' | '16' | '256' | 'true';
  readonly symbols: 'auto' | 'unicode' | 'ascii';
  readonly mouse: boolean;
  readonly title: boolean;
  readonly lean: boolean;
  readonly covers: 'auto' | 'kitty' | 'iterm2' | 'sixel' | 'blocks' | 'off';
  readonly lyricsDirectory: string | undefined;
  readonly musicDirectory: string | undefined;
  readonly playlistDirectory: string | undefined;
  readonly queueColumns: readonly ColumnSetting[];
  readonly statusFormat: Format | undefined;
  /** The name of the hierarchy that the Library opens with. */
  readonly browse: string;
  /** The levels of each hierarchy, as the user spelt them. */
  readonly hierarchies: Readonly<Record<string, readonly string[]>>;
  readonly hooks: Hooks;
}

export const DEFAULT_SETTINGS: Settings = {
  server: {},
  servers: {},
  theme: DEFAULT_THEME,
  colors: 'auto',
  symbols: 'auto',
  mouse: true,
  title: true,
  lean: false,
  covers: 'auto',
  lyricsDirectory: undefined,
  musicDirectory: undefined,
  playlistDirectory: undefined,
  queueColumns: BUILT_IN_COLUMNS,
  statusFormat: undefined,
  browse: 'album-artist',
  hierarchies: {},
  hooks: {},
};
