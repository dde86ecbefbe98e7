import { distance } from 'fastest-levenshtein';

/** A suffix for an error message that offers the nearest known word, if one is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const [a, b] = [word.toLowerCase(), candidate.toLowerCase()];
    // Swapped letters are the commonest slip, but count as two edits.
    const apart = distance(a, b) - Number([...a].sort().join() === [...b].sort().join());
    if (apart < least && apart < candidate.length) [nearest, least] = [candidate, apart];
  }
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}
