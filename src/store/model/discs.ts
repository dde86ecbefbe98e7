/** A name without the part of it that tells a disc. */
export interface OnDisc {
  readonly name: string;
  readonly disc?: number;
}

/** It follows the numbered discs, however many those are. */
export const BONUS_DISC = 1000;

const WORDS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine', 'ten'];
const ROMAN = ['i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix', 'x'];
const END = String.raw`(?![\p{L}\d])`;
const ORDINAL = `(?:[ ._#-]*(\\d{1,3})|[ ._-]+(${[...WORDS, ...ROMAN].join('|')}))${END}`;
const BONUS = `bonus[ _-]*(?:cd|dis[ck])${END}`;
/** Some of these also end the titles of albums, so they count only at the start of a folder's name. */
const MEDIA = 'cd|dis[ck]|disco|disque|диск|ディスク|lp|dvd|sacd|(?:12. )?vinyl|tape|cassette|digital media';
const DISC_FOLDER = new RegExp(`^[([]?(?:(?:${MEDIA})${ORDINAL}|${BONUS}|side[ _-]*([a-l])${END})`, 'iu');
// In `[CD 320]` and `[CD 16-44]` the numbers tell the quality.
const DISC_ENDING = new RegExp(
  `(?<=\\S)[\\s_,:([{–-]+(?:(?:cd|dis[ck]|диск)(?! ?(?:[1-3]\\d\\d|(?:16|24).\\d))${ORDINAL}|${BONUS})`,
  'iu',
);

function discIn([, digits, word = '', side]: RegExpExecArray): number {
  if (digits) return Number(digits);
  if (side) return side.toLowerCase().charCodeAt(0) - 96;
  return Math.max(WORDS.indexOf(word.toLowerCase()), ROMAN.indexOf(word.toLowerCase())) + 1 || BONUS_DISC;
}

/** The number of `CD1`, `Disc Two - Night` or `Side B`. */
export function discOfFolder(name: string): number | undefined {
  const match = DISC_FOLDER.exec(name);
  return match ? discIn(match) : undefined;
}

export function isDiscFolder(name: string): boolean {
  return DISC_FOLDER.test(name);
}

/** Parts an album's or a folder's name such as `Live (Disc 2)`. */
export function withoutDisc(name: string): OnDisc {
  const match = DISC_ENDING.exec(name);
  return match ? { name: name.slice(0, match.index), disc: discIn(match) } : { name };
}
