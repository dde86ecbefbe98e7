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
const DISC_FOLDER = `^[([]?(?:(?:${MEDIA})${ORDINAL}|${BONUS}|side[ _-]*([a-l])${END})`;
// In `[CD 320]` and `[CD 16-44]` the numbers tell the quality.
const DISC_ENDING = `(?<=\\S)[\\s_,:([{–-]+(?:(?:cd|dis[ck]|диск)(?! ?(?:[1-3]\\d\\d|(?:16|24).\\d))${ORDINAL}|${BONUS})`;
// These are slow to parse, and no first screen needs them.
let discFolder: RegExp | undefined;
let discEnding: RegExp | undefined;

function discIn([, digits, word = '', side]: RegExpExecArray): number {
  if (digits) return Number(digits);
  if (side) return side.toLowerCase().charCodeAt(0) - 96;
  return Math.max(WORDS.indexOf(word.toLowerCase()), ROMAN.indexOf(word.toLowerCase())) + 1 || BONUS_DISC;
}

/** The number of `CD1`, `Disc Two - Night` or `Side B`. */
export function discOfFolder(name: string): number | undefined {
  discFolder ??= new RegExp(DISC_FOLDER, 'iu');
  const match = discFolder.exec(name);
  return match ? discIn(match) : undefined;
}

export function isDiscFolder(name: string): boolean {
  return discOfFolder(name) !== undefined;
}

/** Parts an album's or a folder's name such as `Live (Disc 2)`. */
export function withoutDisc(name: string): OnDisc {
  discEnding ??= new RegExp(DISC_ENDING, 'iu');
  const match = discEnding.exec(name);
  return match ? { name: name.slice(0, match.index), disc: discIn(match) } : { name };
}
