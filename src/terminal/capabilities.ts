export interface Capabilities {
  readonly colors: 'none' | '16' | '256' | 'true';
  /** `text` can show any letter but lacks our symbols; `ascii` can show neither. */
  readonly characters: 'unicode' | 'text' | 'ascii';
}

export interface Overrides {
  readonly colors: Capabilities['colors'] | 'auto';
  readonly symbols: 'unicode' | 'ascii' | 'auto';
}

function colorsOf({ NO_COLOR, COLORTERM = '', TERM = '' }: NodeJS.ProcessEnv): Capabilities['colors'] {
  if (NO_COLOR || /^(dumb|vt\d+)$/.test(TERM)) return 'none';
  if (/truecolor|24bit/.test(COLORTERM) || /direct|kitty|ghostty|alacritty|foot|wezterm/.test(TERM))
    return 'true';
  return TERM.includes('256') ? '256' : '16';
}

function charactersOf({ LC_ALL, LC_CTYPE, LANG, TERM }: NodeJS.ProcessEnv): Capabilities['characters'] {
  const locale = LC_ALL || LC_CTYPE || LANG;
  // With no locale at all, as often over SSH, the terminal most likely does speak UTF-8.
  if (!locale) return 'text';
  if (!/utf-?8/i.test(locale)) return 'ascii';
  return TERM === 'linux' ? 'text' : 'unicode';
}

export function detectCapabilities(env: NodeJS.ProcessEnv, { colors, symbols }: Overrides): Capabilities {
  const found = charactersOf(env);
  const characters =
    symbols === 'unicode' ? symbols : symbols === 'ascii' && found === 'unicode' ? 'text' : found;
  return { colors: colors === 'auto' ? colorsOf(env) : colors, characters };
}
