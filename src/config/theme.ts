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
