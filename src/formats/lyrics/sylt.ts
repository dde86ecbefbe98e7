import { type Stamped, tidy } from './lrc-line.ts';
import { inOrder, type LyricLine } from './lyrics.ts';

/** ID3's frame of synchronised text. */
interface Sylt {
  readonly contentType: number;
  readonly timeStampFormat: number;
  readonly syncText: readonly { readonly text: string; readonly timestamp: number }[];
}

interface AudioFormat {
  readonly codec?: string | undefined;
  readonly sampleRate?: number | undefined;
}

const IN_MPEG_FRAMES = 1;
/** The types after "other", "lyrics" and "transcription" are movements, events, chords and the like. */
const LAST_TYPE_OF_WORDS = 2;
const BREAK = /\r\n?|\n/;
/** Without line breaks, pieces that come faster than this many seconds are syllables or words. */
const SLOWEST_SYLLABLES = 1;

export function isSylt(value: unknown): value is Sylt {
  return typeof value === 'object' && value !== null && 'syncText' in value;
}

function secondsPerFrame({ codec = '', sampleRate = 44_100 }: AudioFormat): number {
  if (codec.endsWith('Layer 1')) return 384 / sampleRate;
  return (/^MPEG 2.* Layer 3/.test(codec) ? 576 : 1152) / sampleRate;
}

/** Puts a break wherever a line must begin, for programs that write none. */
function withBreaks(pieces: readonly Stamped[]): readonly Stamped[] {
  if (pieces.some(({ text }) => /^[\r\n]|[\r\n]$/.test(text))) return pieces;
  const gaps = pieces.map(({ at }, index) => at - (pieces[index - 1]?.at ?? at));
  const usualGap =
    gaps.slice(1).sort((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)] ?? SLOWEST_SYLLABLES;
  const pause = usualGap < SLOWEST_SYLLABLES ? Math.max(SLOWEST_SYLLABLES, 2 * usualGap) : 0;
  return pieces.map(({ text, at }, index) => ({
    text: Math.abs(gaps[index] ?? 0) >= pause ? `\n${text}` : text,
    at,
  }));
}

/** A line begins at a line break, whether that leads its first syllable or ends the one before. */
export function syltLines(
  { contentType, timeStampFormat, syncText }: Sylt,
  format: AudioFormat,
): LyricLine[] {
  if (contentType > LAST_TYPE_OF_WORDS) return [];
  const seconds = (stamp: number): number =>
    timeStampFormat === IN_MPEG_FRAMES ? stamp * secondsPerFrame(format) : stamp / 1000;
  const lines: { text: string; at: number }[] = [];
  let open: (typeof lines)[number] | undefined;
  for (const { text, at } of withBreaks(
    syncText.map(({ text, timestamp }) => ({ text, at: seconds(timestamp) })),
  )) {
    for (const [index, part] of text.split(BREAK).entries()) {
      if (index > 0) open = undefined;
      if (open) open.text += part;
      else if (part) {
        open = { text: part, at };
        lines.push(open);
      }
    }
  }
  return inOrder(lines.map(({ text, at }) => ({ text: tidy(text), at })));
}
