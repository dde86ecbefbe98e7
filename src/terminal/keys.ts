export interface KeyEvent {
  type: 'key';
  /** The character itself or a name such as `pageup`, after any of `ctrl-`, `alt-`, `shift-`. */
  key: string;
  /** What the key types, if anything. */
  text?: string;
}

export interface MouseEvent {
  type: 'mouse';
  action: 'press' | 'release' | 'drag' | 'wheel-up' | 'wheel-down';
  /** 0 left, 1 middle, 2 right. */
  button: number;
  x: number;
  y: number;
}

const SHIFT = 1;
export const ALT = 2;
const CTRL = 4;
const META = 8;

const NAMED_CHARACTERS: Record<string, string> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'esc',
  ' ': 'space',
};
const BY_LETTER: Record<string, string> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
};
const BY_NUMBER = new Map([
  ...['home', 'insert', 'delete', 'end', 'pageup', 'pagedown', 'home', 'end'].map(
    (name, index): [number, string] => [index + 1, name],
  ),
  ...[11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((code, index): [number, string] => [
    code,
    `f${index + 1}`,
  ]),
]);
/** rxvt gives the modifier as the last character. */
const BY_SUFFIX: Record<string, number> = { '~': 0, $: SHIFT, '^': CTRL, '@': CTRL | SHIFT };

function namedKey(name: string, modifiers: number): KeyEvent {
  const ctrl = modifiers & CTRL ? 'ctrl-' : '';
  const alt = modifiers & (ALT | META) ? 'alt-' : '';
  return { type: 'key', key: `${ctrl}${alt}${modifiers & SHIFT ? 'shift-' : ''}${name}` };
}

/** The key that sends one character. */
export function characterKey(character: string, modifiers = 0): KeyEvent | undefined {
  const code = character.charCodeAt(0);
  const name = NAMED_CHARACTERS[character];
  if (code === 0) return namedKey('space', modifiers | CTRL);
  if (code < 0x20 && !name) return namedKey(String.fromCharCode(code + 0x40).toLowerCase(), modifiers | CTRL);
  if ((code >= 0x80 && code < 0xa0) || code === 0xfffd) return undefined;
  const event = namedKey(name ?? character, modifiers);
  return modifiers === 0 && (!name || character === ' ') ? { ...event, text: character } : event;
}

function codePointKey(code: number, modifiers: number): KeyEvent | undefined {
  return code <= 0x10ffff ? characterKey(String.fromCodePoint(code), modifiers) : undefined;
}

function mouseEvent(code: number, column: number, row: number, released: boolean): MouseEvent | undefined {
  const button = code & 3;
  const at = (action: MouseEvent['action']): MouseEvent => ({
    type: 'mouse',
    action,
    button: code & 64 ? 0 : button,
    x: Math.max(0, column - 1),
    y: Math.max(0, row - 1),
  });
  if (code & 128 || button === 3) return undefined;
  if (code & 64) return button === 2 ? undefined : at(button === 0 ? 'wheel-up' : 'wheel-down');
  if (released) return at('release');
  return at(code & 32 ? 'drag' : 'press');
}

/** The key or mouse action that a whole CSI or SS3 sequence stands for, if it is one. */
export function sequenceEvent(sequence: string): KeyEvent | MouseEvent | undefined {
  const mouse = /^\x1b\[<(\d+);(\d+);(\d+)([Mm])$/.exec(sequence);
  if (mouse) return mouseEvent(Number(mouse[1]), Number(mouse[2]), Number(mouse[3]), mouse[4] === 'm');
  if (/^\x1b\[\[[A-E]$/.test(sequence)) return namedKey(`f${sequence.charCodeAt(3) - 0x40}`, 0);
  if (sequence === '\x1bOM') return namedKey('enter', 0);

  const [, parameters, final = ''] = /^\x1b[[O]([\d;]*)(\D)$/.exec(sequence) ?? [];
  if (parameters === undefined) return undefined;
  const [first = 0, second = 0, third] = parameters.split(';').map(Number);
  const modifiers = Math.max(0, second - 1) & (SHIFT | ALT | CTRL | META);
  if (final === 'Z') return namedKey('tab', modifiers | SHIFT);
  if (final === 'u') return first > 0 ? codePointKey(first, modifiers) : undefined;
  if (final === '~' && first === 27 && third !== undefined) return codePointKey(third, modifiers);
  // With parameters, R is a cursor position report.
  if (final === 'R' && parameters !== '') return undefined;
  const suffix = BY_SUFFIX[final];
  const name = suffix === undefined ? first <= 1 && BY_LETTER[final] : BY_NUMBER.get(first);
  return name ? namedKey(name, modifiers | (suffix ?? 0)) : undefined;
}
