import { UsageError } from '../../system/usage-error.ts';

/** In place of an encoding's name: let it be detected. */
export const DETECT = 'auto';
export const WESTERN = 'windows-1252';

/** Names from Windows and iconv that the Encoding Standard lacks. */
const ALIASES = new Map([
  ['cp874', 'windows-874'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['latin-1', WESTERN],
  ['latin-2', 'iso-8859-2'],
]);

/** The standard name for what the user or a file calls an encoding, if files that are not Unicode can be in it. */
export function findEncoding(name: string): string | undefined {
  const label = name.trim().toLowerCase();
  try {
    const { encoding } = new TextDecoder(ALIASES.get(label) ?? label);
    return /^(utf-|iso-2022)/.test(encoding) ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** Reads the value of a setting or flag. Unicode is always recognised, so to name it is to name nothing. */
export function encodingSetting(name: string): string {
  const encoding = /^(auto|utf-?(8|16(le|be)?))$/i.test(name) ? DETECT : findEncoding(name);
  if (encoding) return encoding;
  throw new UsageError(`"${name}" is not a known encoding; try auto, windows-1251, shift_jis, gbk or big5`);
}

export function isDoubleByte(encoding: string): boolean {
  return /^(shift_jis|euc-|gb|big5)/.test(encoding);
}

/** `remedy` is the setting or flag that names another. */
export function guessNote(encoding: string, remedy = 'text_encoding'): string {
  return `Read as ${encoding}, a guess; ${remedy} sets it`;
}
