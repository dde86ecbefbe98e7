import {
  dialectOf,
  isAttachment,
  type Stamped,
  stampedParts,
  sungWords,
  tidy,
  withBackingApart,
} from './lrc-line.ts';

export interface LyricLine {
  readonly text: string;
  /** When it is sung, in seconds. All lines of synced lyrics have it, and they are in its order. */
  readonly at?: number;
}

/** Why a song has no lyrics: what LRCLIB said of it, or that it has no names to ask by. */
export type Absence = 'instrumental' | 'unknown' | 'untagged';

export interface FoundLyrics {
  readonly lines: readonly LyricLine[];
  /** Their file's encoding, if that is a guess. */
  readonly guessed?: string | undefined;
  readonly isFetched?: boolean;
  /** With neither this nor lines, LRCLIB has yet to be asked. */
  readonly absence?: Absence | undefined;
}

const HEADER =
  /^\[(?:ar|ti|al|au|by|re|ve|la|id|lr|artist|title|album|author|lang(?:uage)?|length|offset|tool|encoding|#) *:.*\]$/i;
/** Headers that share their line with the first stamp. */
const LEADING_HEADERS = /^(?:\[[a-z]+:[^\]]*\] *){1,20}(?=\[\d)/i;
/** In a timed file: headers of any name, section names, comments, and NetEase's credits in JSON. */
const NOT_SUNG = /^(?:\[[^\]]*\]|\[\w+:.*\]|\{"t":.*\}|#.*|<\/?(?:\?xml|Qrc|Lyric).*|"\/>)$/;
const OFFSET = /\[offset *: *([+-]?\d{1,9})(?:\.\d+)? *(?:ms)? *\]/i;
/** A file that times a few lines and leaves the rest is better read whole. */
const LEAST_TIMED_SHARE = 0.25;
export const MOST_LINES = 5000;

/** Timed lines in their order and within the limit; none if they hold no words. `offset` brings them sooner. */
export function inOrder(lines: readonly Stamped[], offset = 0): LyricLine[] {
  if (!lines.some(({ text }) => text)) return [];
  return lines
    .slice(0, MOST_LINES)
    .sort((a, b) => a.at - b.at)
    .map(({ text, at }) => ({ text, at: Math.max(0, at - offset) }));
}

/** Reads LRC or plain text. */
export function parseLyrics(source: string): LyricLine[] {
  const lines = source
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replace(LEADING_HEADERS, ''))
    .filter((line) => !HEADER.test(line) && !isAttachment(line))
    .slice(0, MOST_LINES)
    .flatMap(withBackingApart);
  const dialect = dialectOf(lines);
  const timed: Stamped[] = [];
  let [timedLines, untimedLines] = [0, 0];
  for (const line of lines) {
    const parts = stampedParts(line, dialect);
    for (const part of parts) timed.push(part);
    if (parts.length > 0) timedLines++;
    else if (line && !NOT_SUNG.test(line)) {
      untimedLines++;
      // A line with no time, such as a translation, goes with the one before it.
      timed.push({ text: sungWords(line), at: timed.at(-1)?.at ?? 0 });
    }
  }
  if (timedLines > 0 && timedLines >= (timedLines + untimedLines) * LEAST_TIMED_SHARE)
    return inOrder(timed, Number(OFFSET.exec(source)?.[1] ?? 0) / 1000);
  const plain = lines.slice(0, MOST_LINES).map(tidy).join('\n').trim();
  return plain ? plain.split('\n').map((text) => ({ text })) : [];
}

/** The part of a whole file's timed lyrics that a range plays, on that range's own clock. */
export function linesWithin(lines: LyricLine[], start: number, end = Number.POSITIVE_INFINITY): LyricLine[] {
  if (lines[0]?.at === undefined) return lines;
  const part = lines.flatMap(({ text, at = 0 }) => (at >= start && at < end ? { text, at: at - start } : []));
  return part.some(({ text }) => text) ? part : [];
}

/** The time of the lines being sung, if any have begun. */
export function sungAt(lines: readonly LyricLine[], elapsed: number): number | undefined {
  return lines.findLast(({ at }) => at !== undefined && at <= elapsed)?.at;
}
