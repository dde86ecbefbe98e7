import { fold } from '../text/fold.ts';

/** How well a typed word matches a word of the library. */
export const Grade = { none: 0, typo: 1, inside: 2, start: 3, whole: 4 } as const;

/** The number of no word: it stands between the values of a tag, and matches nothing. */
export const WORD_BREAK = 0;
export const WORDS_PER_PAGE = 4096;

/** With fewer letters, nearly everything is one typo away. */
const LEAST_FOR_TYPO = 4;
const MOST_FOR_TYPO = 40;
const WORD = /[^\s./_]+/g;

/** Dots, slashes and underscores part words as spaces do, since file names use them so. */
export function wordsOf(text: string): string[] {
  return fold(text).match(WORD) ?? [];
}

// As constants, patterns with Unicode properties would be parsed at each start, which is slow.
function hasInnerPunctuation(text: string): boolean {
  return /[\p{L}\p{N}][\p{P}\p{S}]+[\p{L}\p{N}]/u.test(text);
}

function replacePunctuation(text: string, by: string): string {
  return text.replace(/[\p{P}\p{S}]+/gu, by);
}

/** The words that have punctuation inside, as people type them: `REM` for `R.E.M.`, `dont` for `don't`. */
export function joinedWords(text: string): string[] {
  if (!hasInnerPunctuation(text)) return [];
  return text.split(/\s+/).flatMap((word) => (hasInnerPunctuation(word) ? replacePunctuation(word, '') : []));
}

/** What a filter looks through for a text. */
export function filterable(text: string): string {
  const joined = joinedWords(text);
  return fold(joined.length > 0 ? `${text}\n${joined.join('\n')}` : text);
}

/** The ways to read typed words that have punctuation inside: as they are, joined, and apart. */
export function readingsOf(text: string): string[][] {
  const spellings = hasInnerPunctuation(text)
    ? [text, replacePunctuation(text, ''), replacePunctuation(text, ' ')]
    : [text];
  return [...new Map(spellings.map(wordsOf).map((words) => [words.join(' '), words])).values()];
}

function isLetter(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  if (code > 127) return /[\p{L}\p{N}]/u.test(text.charAt(at));
  return (code >= 97 && code <= 122) || (code >= 48 && code <= 57);
}

/** Grades the match from `start` to `end` in folded text by what stands around it. */
export function gradeAt(text: string, start: number, end: number): number {
  if (isLetter(text, start - 1)) return Grade.inside;
  return isLetter(text, end) ? Grade.start : Grade.whole;
}

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Nested, so that a word that differs early is dropped early. */
function oneSlip([first = '', ...others]: readonly string[]): string {
  const [second, ...later] = others;
  if (second === undefined) return '\\S?';
  const rest = others.join('');
  return `(?:${first}${oneSlip(others)}|\\S${first}${rest}|\\S?${rest}|${second}${first}${later.join('')})`;
}

/** Finds words that begin with this one but for a wrong, missing, extra or swapped letter. Numbers must be right. */
export function typoPattern(word: string): RegExp | undefined {
  if (word.length < LEAST_FOR_TYPO || word.length > MOST_FOR_TYPO || /^\d+$/.test(word)) return undefined;
  return new RegExp(`[\\s./_(["-]${oneSlip(word.split('').map(literal))}`, 'g');
}
