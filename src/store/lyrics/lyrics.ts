export interface LyricLine {
  readonly text: string;
  /** When it is sung, in seconds. All lines of synced lyrics have it, and they are in its order. */
  readonly at?: number;
}

const STAMP = /\[ *(?:(\d{1,2}):(?=\d\d:\d\d[.,]))?(\d{1,4}):(\d{1,2})(?:[.,:](\d{1,6}))? *\]/g;
const WORD_STAMP = /<\d{1,4}:\d{1,2}(?:[.,:]\d{1,6})?>/g;
const HEADER = /^\[(?:ar|ti|al|au|by|re|ve|la|id|lr|length|offset|tool|encoding|#) *:.*\]$/i;
const OFFSET = /\[offset *: *([+-]?\d{1,9}) *(?:ms)?\]/i;
/** A file that times a few lines and leaves the rest is better read whole. */
const LEAST_TIMED_SHARE = 0.25;
export const MOST_LINES = 5000;
const LONGEST_LINE = 1000;

function tidy(text: string): string {
  return text.replace(WORD_STAMP, '').replace(/\s+/g, ' ').trim().slice(0, LONGEST_LINE);
}

/** Stamps in a row share the words after them. A tag may hold a whole song on one line. */
function timedParts(line: string): Required<LyricLine>[] {
  const stamps = [...line.matchAll(STAMP)];
  if (stamps[0]?.index !== 0) return [];
  let text = '';
  let end = line.length;
  const parts = stamps
    .reverse()
    .map(({ 0: stamp, 1: hours = 0, 2: minutes, 3: seconds, 4: part = 0, index }) => {
      text = tidy(line.slice(index + stamp.length, end)) || text;
      end = index;
      return { text, at: Number(hours) * 3600 + Number(minutes) * 60 + Number(`${seconds}.${part}`) };
    });
  return parts.reverse();
}

/** Reads LRC or plain text. */
export function parseLyrics(source: string): LyricLine[] {
  // A positive offset brings the words sooner.
  const offset = Number(OFFSET.exec(source)?.[1] ?? 0) / 1000;
  const lines = source
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => !HEADER.test(line))
    .slice(0, MOST_LINES);
  const timed: Required<LyricLine>[] = [];
  let timedLines = 0;
  for (const line of lines) {
    const parts = timedParts(line);
    const last = timed.at(-1);
    if (parts.length > 0) timedLines++;
    // A line with no time, such as a translation, goes with the one before it.
    else if (line) parts.push({ text: tidy(line), at: last?.at ?? 0 });
    for (const part of parts) timed.push(part);
  }
  if (!timed.some(({ text }) => text)) return [];
  if (timedLines >= lines.filter(Boolean).length * LEAST_TIMED_SHARE)
    return timed
      .slice(0, MOST_LINES)
      .sort((a, b) => a.at - b.at)
      .map(({ text, at }) => ({ text, at: Math.max(0, at - offset) }));
  const plain = lines.map(tidy).join('\n').trim();
  return plain.split('\n').map((text) => ({ text }));
}

/** The time of the lines being sung, if any have begun. */
export function sungAt(lines: readonly LyricLine[], elapsed: number): number | undefined {
  return lines.findLast(({ at }) => at !== undefined && at <= elapsed)?.at;
}
