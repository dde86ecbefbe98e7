import { fold } from '../../text/fold.ts';
import { isPrintableAscii } from '../../text/width.ts';
import { type Query, wantedText } from '../query.ts';
import { Grade, gradeAt, literal, readingsOf, typoPattern } from '../words.ts';

type Stretch = readonly [number, number];

/** Folding changes lengths, so each folded character notes the stretch of the text that it came from. */
function foldInPlace(text: string): { folded: string; origins?: Stretch[] } {
  if (isPrintableAscii(text)) return { folded: text.toLowerCase() };
  let folded = '';
  const origins: Stretch[] = [];
  for (const { 0: letter, index } of text.matchAll(/.(?:[\p{M}\p{Emoji_Modifier}]|\u200d.)*/gsu)) {
    folded += fold(letter);
    while (origins.length < folded.length) origins.push([index, index + letter.length]);
  }
  return { folded, origins };
}

/** Where a term is best seen: at the start of a word, else inside one, else with a typo. */
function locate(folded: string, exact: RegExp, typo: RegExp | undefined): Stretch[] {
  const all = Array.from(
    folded.matchAll(exact),
    ({ 0: text, index }): Stretch => [index, index + text.length],
  );
  const starts = all.filter(([start, end]) => gradeAt(folded, start, end) >= Grade.start);
  if (all.length > 0 || !typo) return starts.length > 0 ? starts : all.slice(0, 1);
  return Array.from(` ${folded}`.matchAll(typo), ({ 0: text, index }) => [index, index + text.length - 1]);
}

/** Punctuation may stand between any two letters. */
function spelling(words: readonly string[]): string {
  return words.map((word) => [...word].map(literal).join('\\p{P}?')).join('[\\s./_]+');
}

/** Finds the stretches of a shown text that match, in order and without overlap. */
export function highlighter(query: Query, forgiven: ReadonlySet<string>): (text: string) => Stretch[] {
  const patterns = wantedText(query)
    .filter(({ field }) => ['any', 'file', 'Artist', 'AlbumArtist', 'Album', 'Title'].includes(field))
    .map(({ text, words }) => ({
      exact: new RegExp(readingsOf(text).map(spelling).join('|'), 'gu'),
      typo: forgiven.has(words.join(' ')) ? typoPattern(words.join(' ')) : undefined,
    }));
  return (text) => {
    const { folded, origins } = foldInPlace(text);
    const found = patterns.flatMap(({ exact, typo }) => locate(folded, exact, typo));
    const merged: [number, number][] = [];
    for (const [from, to] of found.sort((a, b) => a[0] - b[0])) {
      const [start, end] = [origins?.[from]?.[0] ?? from, origins?.[to - 1]?.[1] ?? to];
      const last = merged.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], end);
      else merged.push([start, end]);
    }
    return merged;
  };
}
