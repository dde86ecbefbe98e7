import type { Style } from '../text/style.ts';

export type Role =
  | 'text'
  | 'muted'
  | 'heading'
  | 'accent'
  | 'tab'
  | 'cursor'
  | 'trail'
  | 'marked'
  | 'playing'
  | 'match'
  | 'error';

export type Theme = Readonly<Record<Role, Style>>;

/** The terminal's own colours and background, so that it suits light and dark. */
export const DEFAULT_THEME: Theme = {
  text: {},
  muted: { dim: true },
  heading: { bold: true },
  accent: { color: 'cyan' },
  tab: { color: 'cyan', bold: true, underline: true },
  cursor: { inverse: true },
  trail: { color: 'cyan', bold: true },
  marked: { color: 'yellow' },
  playing: { color: 'green', bold: true },
  match: { color: 'magenta', bold: true, underline: true },
  error: { color: 'red', bold: true },
};

type Palette = readonly [
  muted: string,
  accent: string,
  marked: string,
  playing: string,
  match: string,
  error: string,
];

/** The cursor stays inverse, so that it shows on a terminal without colours too. */
function fromPalette([muted, accent, marked, playing, match, error]: Palette): Theme {
  return {
    text: {},
    muted: { color: muted },
    heading: { bold: true },
    accent: { color: accent },
    tab: { color: accent, bold: true, underline: true },
    cursor: { color: accent, inverse: true },
    trail: { color: accent, bold: true },
    marked: { color: marked },
    playing: { color: playing, bold: true },
    match: { color: match, bold: true, underline: true },
    error: { color: error, bold: true },
  };
}

/** No theme sets a background colour, so the terminal's own stays. */
export const THEMES = {
  default: DEFAULT_THEME,
  mono: {
    ...DEFAULT_THEME,
    accent: { bold: true },
    tab: { bold: true, underline: true },
    trail: { bold: true },
    marked: { italic: true },
    playing: { bold: true },
    match: { bold: true, underline: true },
    error: { bold: true },
  },
  nord: fromPalette(['#7b88a1', '#88c0d0', '#ebcb8b', '#a3be8c', '#b48ead', '#bf616a']),
  gruvbox: fromPalette(['#928374', '#fe8019', '#fabd2f', '#b8bb26', '#d3869b', '#fb4934']),
  catppuccin: fromPalette(['#7f849c', '#cba6f7', '#f9e2af', '#a6e3a1', '#f5c2e7', '#f38ba8']),
  paper: fromPalette(['#6c6c6c', '#005f87', '#875f00', '#005f00', '#870087', '#af0000']),
  /** The player lays the cover's colours over this. */
  cover: DEFAULT_THEME,
} satisfies Record<string, Theme>;

export type ThemeName = keyof typeof THEMES;

export const THEME_NAMES = Object.keys(THEMES) as readonly ThemeName[];

/** What a theme is made of: a built-in one, and the user's styles over it. */
export interface ThemeChoice {
  readonly name: ThemeName;
  readonly styles: Partial<Theme>;
}
