import { eastAsianWidth } from 'get-east-asian-width';

const PRINTABLE_ASCII = /^[ -~]*$/;
/** Returned in place of a width for a code point that may join its neighbours into one character. */
const JOINS = -1;

// Compiling Unicode properties and loading the segmenter are slow, so both wait for their first use.
function lazyPattern(source: string): (text: string) => boolean {
  let pattern: RegExp | undefined;
  return (text) => {
    pattern ??= new RegExp(source, 'u');
    return pattern.test(text);
  };
}

const joins = lazyPattern(
  '[\\p{M}\\p{Cf}\\p{Grapheme_Extend}\\p{Emoji_Modifier}\\p{Regional_Indicator}' +
    '\\u0d4e\\u0e33\\u0eb3\\u1100-\\u11ff\\ua960-\\ua97f\\ud7b0-\\ud7ff]',
);
const takesNoRoom = lazyPattern('[\\p{Mn}\\p{Me}\\p{Cf}\\p{Cc}\\u1160-\\u11ff\\ud7b0-\\ud7ff]');
const isEmojiSequence = lazyPattern(
  '^(?:\\p{Regional_Indicator}{2}|[#*0-9]\\ufe0f\\u20e3|' +
    '\\p{Extended_Pictographic}(?:\\ufe0f|\\p{Emoji_Modifier}|\\u200d\\p{Extended_Pictographic}))',
);
let segmenter: Intl.Segmenter | undefined;

function standsAlone(code: number): boolean {
  return (
    (code >= 0x370 && code <= 0x482) || // Greek, Cyrillic
    (code >= 0x1e00 && code <= 0x1fff) || // more Latin and Greek
    (code >= 0x2010 && code <= 0x2027) || // punctuation
    (code >= 0x2100 && code <= 0x2bff) || // arrows, box drawing, symbols
    (code >= 0x3400 && code <= 0x9fff) || // CJK
    (code >= 0xac00 && code <= 0xd7a3) || // Hangul syllables
    !joins(String.fromCodePoint(code))
  );
}

function codePointWidth(code: number): number {
  if (code < 0x300) return code < 0x20 || (code >= 0x7f && code < 0xa0) ? 0 : 1;
  if (code >= 0x2500 && code <= 0x25fc) return 1;
  return standsAlone(code) ? eastAsianWidth(code) : JOINS;
}

/** The width of text in which each code point is a character of its own, or else JOINS. */
function unjoinedWidth(text: string): number {
  let total = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    const width = codePointWidth(code);
    if (width === JOINS) return JOINS;
    total += width;
  }
  return total;
}

/** How many cells one of the results of `graphemes` takes. */
export function graphemeWidth(grapheme: string): number {
  const unjoined = unjoinedWidth(grapheme);
  if (unjoined !== JOINS) return unjoined;
  if (isEmojiSequence(grapheme)) return 2;
  let total = 0;
  for (const part of grapheme) {
    if (!takesNoRoom(part)) total += eastAsianWidth(part.codePointAt(0) as number);
  }
  return total;
}

/** Splits text into what a reader sees as single characters. */
export function graphemes(text: string): string[] {
  if (unjoinedWidth(text) !== JOINS) return Array.from(text);
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

export function isPrintableAscii(text: string): boolean {
  return PRINTABLE_ASCII.test(text);
}

/** How many terminal cells a line of plain text takes. */
export function cellWidth(text: string): number {
  if (isPrintableAscii(text)) return text.length;
  const unjoined = unjoinedWidth(text);
  if (unjoined !== JOINS) return unjoined;
  let total = 0;
  for (const grapheme of graphemes(text)) total += graphemeWidth(grapheme);
  return total;
}
