import { isPrintableAscii } from '../../text/width.ts';

export const VARIOUS = 'Various Artists';

const SAYS_VARIOUS = /^(various( artists?)?|v[./]? ?a\.?)$/;
const GUESTS = /\s+[([]?(?:feat\.?|ft\.|ft|featuring)\s.*$/is;
const PARTNERS = /\s*[,;/&+].*$|\s+(?:and|with|vs\.?|x)\s.*$/s;

/** Equal for the ways in which programs spell one name. Accents stay, since Zoe is not Zoë. */
export function nameKey(name: string): string {
  const plain = isPrintableAscii(name)
    ? name
    : name
        .normalize('NFKC')
        .replace(/[‘’´`]/g, "'")
        .replace(/[‐–—]/g, '-')
        .replace(/[\u200b\ufeff]/g, '');
  const key = plain.toLowerCase().replace(/\s+/g, ' ').trim();
  return SAYS_VARIOUS.test(key) ? 'various artists' : key;
}

export function withoutGuests(name: string): string {
  return name.replace(GUESTS, '');
}

/** The key of who is named first: `Marsh` of `Marsh & Oda`. It tells artists apart, but is no name to show. */
export function leadKey(name: string): string {
  const key = nameKey(withoutGuests(name));
  return key.replace(PARTNERS, '').replace(/^the /, '') || key;
}

/** The first of those that are there most often. */
export function commonest<T>(values: Iterable<T>): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best: [T | undefined, number] = [undefined, 0];
  for (const entry of counts) if (entry[1] > best[1]) best = entry;
  return best[0];
}
