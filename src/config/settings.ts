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
};
