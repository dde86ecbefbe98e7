import { didYouMean } from '../../text/similar.ts';

export const KEY_NAMES = [
  ...'enter tab space backspace esc delete insert up down left right home end pageup pagedown'.split(' '),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
];

const MODIFIERS = ['ctrl', 'alt', 'shift'];
const ALIASES = new Map(
  Object.entries({ pgup: 'pageup', pgdn: 'pagedown', del: 'delete', escape: 'esc', return: 'enter' }),
);
const CTRL_TWINS = new Map(Object.entries({ h: 'backspace', i: 'tab', j: 'enter', m: 'enter', '[': 'esc' }));

function unknownKey(word: string, name: string): Error {
  const advice = /^(<.+>|[CMAS]-.+)$/.test(word)
    ? '; write keys as in "ctrl-x", "alt-x" or "enter"'
    : name.length > 2 && didYouMean(name, KEY_NAMES);
  return new Error(
    `"${word}" is not a key${advice || `; for one key after another write "${[...name].join(' ')}"`}`,
  );
}

function parseKey(word: string): string {
  const [, start = '', name = ''] = /^((?:(?:ctrl|alt|shift)[-+])*)(.+)$/is.exec(word) ?? [];
  const held = MODIFIERS.filter((modifier) => start.toLowerCase().includes(modifier));
  const lower = name.toLowerCase();
  if ([...name].length > 1) {
    const known = ALIASES.get(lower) ?? lower;
    if (!KEY_NAMES.includes(known)) throw unknownKey(word, name);
    return [...held, known].join('-');
  }
  if (held.includes('ctrl')) {
    const twin = held.length === 1 && CTRL_TWINS.get(lower);
    if (twin) throw new Error(`terminals send "${word}" as "${twin}", so bind that`);
    return [...held, lower].join('-');
  }
  if (!held.includes('shift')) return [...held, name].join('-');
  if (lower === name.toUpperCase()) throw new Error(`write the sign that "${word}" types`);
  return [...held.slice(0, -1), name.toUpperCase()].join('-');
}

/** A sequence as a user writes it, such as `Ctrl-X s`, in the spelling that input events have. */
export function parseSequence(text: string): string {
  if (text.trim() === '') throw new Error('a key is missing; the space bar is "space"');
  return text.normalize().trim().split(/\s+/).map(parseKey).join(' ');
}
