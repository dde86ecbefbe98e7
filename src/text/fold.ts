import { isPrintableAscii } from './width.ts';

/** Letters that Unicode does not split into a base and an accent. */
const PLAIN_SPELLINGS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  '‘': "'",
  '’': "'",
};
const SPECIAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_SPELLINGS).join('')}]`, 'g');

/** Drops case and accents, so that `bjork` and `Björk` compare equal. */
export function fold(text: string): string {
  if (isPrintableAscii(text)) return text.toLowerCase();
  // Accents, and the vowel points that Hebrew and Arabic mostly go without. In kana and Indic scripts a mark makes
  // a different letter.
  const accents =
    /[\u0300-\u036f]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\ufe20-\ufe2f]|\u0640|(?=\p{Mn})[\u0483-\u07ff]/gu;
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(accents, '')
    .replace(SPECIAL_LETTERS, (letter) => PLAIN_SPELLINGS[letter] ?? letter)
    .normalize('NFC');
}
