// The marks that the dialects of LRC put on a line, and the words that are left without them.

export interface Stamped {
  readonly text: string;
  readonly at: number;
}

/** What only the whole file can tell. */
export interface Dialect {
  /** `[00:01:05]` is hours, minutes and seconds, not minutes, seconds and hundredths. */
  readonly countsHours: boolean;
  /** Tags may hold a whole song on one line. Otherwise stamps inside a line time its words. */
  readonly isOneLine: boolean;
}

const LONGEST_LINE = 1000;
/** `[1:02.50]` in its many spellings, or `[62500,3000]`: a start and a length in milliseconds. */
const STAMP = /\[ *(-?\d{1,4}(?::\d{1,2}){1,2}(?:[.,:]\d{1,6})?)(?:-\d)? *\]|\[(\d{1,8}),\d{1,8}\]/g;
const WORD_STAMP = /<\d{1,4}(?::\d{1,2}){1,2}(?:[.,:]\d{1,6})?>|<\d{1,8}(?:,\d{1,8}){0,2}>/g;
const BRACKETED_WORD_STAMP = /\(\d{1,8},\d{1,8}(?:,\d{1,8})?\)/g;
const SINGER = /^(?:[vV]\d{1,4}:|[MFD]: |bg:|\[tr(?::[\w-]*)?\])\s*/;
/** LyricsX follows a line with others that hold its word timings and readings. */
const ATTACHMENT = /^\[(?:tt|fu|ro)\]/;
const BACKING = /\[bg:(.*)\]$/i;
const ENTITIES: Readonly<Record<string, string>> = {
  amp: '&',
  apos: "'",
  quot: '"',
  lt: '<',
  gt: '>',
  nbsp: ' ',
};

function unescaped(text: string): string {
  return text.replace(/&(?:#(\d{2,5})|(amp|apos|quot|lt|gt|nbsp));/g, (whole, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(code)) : (ENTITIES[name] ?? whole),
  );
}

export function tidy(text: string): string {
  return unescaped(text.replace(WORD_STAMP, '')).replace(/\s+/g, ' ').trim().slice(0, LONGEST_LINE);
}

function secondsOf([, clock, milliseconds]: RegExpMatchArray, countsHours: boolean): number {
  if (clock === undefined) return Number(milliseconds) / 1000;
  if (clock.startsWith('-')) return 0;
  const fields = clock.split(/[:.,]/);
  const hasHours = fields.length === 4 || (countsHours && /^\d+:\d+:\d+$/.test(clock));
  const [hours, minutes, seconds, part = 0] = hasHours ? fields : [0, ...fields];
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(`${seconds}.${part}`);
}

export function dialectOf(lines: readonly string[]): Dialect {
  const firsts = lines.flatMap((line) => {
    const [stamp] = line.matchAll(STAMP);
    return stamp?.index === 0 ? [stamp] : [];
  });
  const times = firsts.map((stamp) => secondsOf(stamp, false));
  const couldBeHours =
    firsts.length > 2 && firsts.every(([, clock = '']) => /^\d+:\d\d:[0-5]\d$/.test(clock));
  // Nobody sings a line a second throughout.
  const isRushed = Math.max(...times) - Math.min(...times) < (firsts.length - 1) / 2;
  return { countsHours: couldBeHours && isRushed, isOneLine: firsts.length === 1 };
}

/** Parts a line from its backing vocals, which get a line of their own. */
export function withBackingApart(line: string): string[] {
  const start = line.endsWith(']') ? line.search(BACKING) : -1;
  if (start < 0) return [line];
  const [lead, backing] = [line.slice(0, start).trim(), line.slice(start + '[bg:'.length, -1).trim()];
  const hasLead = tidy(lead.replace(STAMP, '')) !== '';
  return hasLead ? [lead, backing.replace(STAMP, '')] : [lead + backing.replace(STAMP, '')];
}

/** The words of a line of a timed file. */
export function sungWords(text: string): string {
  return tidy(text).replace(SINGER, '');
}

export function isAttachment(line: string): boolean {
  return ATTACHMENT.test(line.replace(STAMP, ''));
}

/** Stamps in a row share the words after them. Gives nothing for a line that does not start with a stamp. */
export function stampedParts(line: string, { countsHours, isOneLine }: Dialect): Stamped[] {
  const stamps = [...line.matchAll(STAMP)];
  if (stamps[0]?.index !== 0) return [];
  const pieces = stamps.map((stamp, index) => {
    const text = line.slice(stamp.index + stamp[0].length, stamps[index + 1]?.index);
    return {
      at: secondsOf(stamp, countsHours),
      text: stamp[2] ? text.replace(BRACKETED_WORD_STAMP, '') : text,
    };
  });
  const firstWords = pieces.findIndex(({ text }) => text.trim());
  const sung = pieces.slice(Math.max(0, firstWords));
  const pace = ((sung.at(-1)?.at ?? 0) - (sung[0]?.at ?? 0)) / (sung.length - 1);
  if (firstWords >= 0 && !(isOneLine && pace >= 1)) {
    const text = sungWords(sung.map((piece) => piece.text).join(''));
    return pieces.slice(0, firstWords + 1).map(({ at }) => ({ text, at }));
  }
  let shared = '';
  return pieces
    .reverse()
    .map(({ text, at }) => {
      shared = sungWords(text) || shared;
      return { text: shared, at };
    })
    .reverse();
}
