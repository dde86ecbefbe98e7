import { guessNote } from '../../formats/encodings/encodings.ts';
import { type LyricLine, sungAt } from '../../formats/lyrics/lyrics.ts';
import type { Size } from '../../model/layout/tree.ts';
import type { Track } from '../../model/track.ts';
import { clean } from '../../text/clean.ts';
import { wrap } from '../../text/fit.ts';
import type { PlaybackPosition } from '../session/playback.ts';
import { elapsedAt, isLive } from '../session/playback.ts';
import type { Lyrics } from './pictures.ts';
import type { State } from './state.ts';

export interface LyricsWindow {
  /** All lines, wrapped. */
  readonly rows: readonly LyricLine[];
  readonly top: number;
  readonly lastTop: number;
  readonly height: number;
  /** The time of the rows being sung. */
  readonly sung: number | undefined;
  /** The rows under the lyrics that say what is in doubt about them. */
  readonly note: readonly string[];
}

/** The mark of the sung line and a blank. */
const LYRICS_GUTTER = 2;

/** A stream keeps its address from one song to the next. */
export function songKey({ file, title }: Track): string {
  return `${file}\n${title}`;
}

export function currentLyrics({ lyrics, current }: Pick<State, 'lyrics' | 'current'>): Lyrics | undefined {
  return current && lyrics?.song === songKey(current) ? lyrics : undefined;
}

/** The song's time as its lyrics count it. Undefined where that is unknown: a stream's clock runs from tuning in. */
export function lyricsClock(
  state: PlaybackPosition & Pick<State, 'current' | 'lyrics'>,
  now: number,
): number | undefined {
  if (!state.status || state.status.state === 'stop' || isLive(state)) return undefined;
  return elapsedAt(state, now) - (currentLyrics(state)?.delay ?? 0);
}

export function delayLabel(delay: number): string {
  return `${Math.abs(delay)} s ${delay < 0 ? 'earlier' : 'later'}`;
}

/** The time of the line that is being sung. */
export function sungLine(state: State, now: number): number | undefined {
  return sungAt(currentLyrics(state)?.lines ?? [], lyricsClock(state, now) ?? -1);
}

const wrapped = new WeakMap<readonly LyricLine[], { width: number; rows: LyricLine[] }>();

function wrappedRows(lines: readonly LyricLine[], width: number): LyricLine[] {
  const known = wrapped.get(lines);
  if (known?.width === width) return known.rows;
  const rows = lines.flatMap((line) => wrap(clean(line.text), width).map((text) => ({ ...line, text })));
  wrapped.set(lines, { width, rows });
  return rows;
}

export function lyricsWindow(
  { lines, top, guessed }: Lyrics,
  { columns, rows: paneRows }: Size,
  sung: number | undefined,
): LyricsWindow {
  const wording = guessed ? wrap(guessNote(guessed), columns - LYRICS_GUTTER) : [];
  const note = wording.length < paneRows / 2 ? wording : [];
  // The pane's first row holds a hint.
  const height = Math.max(0, paneRows - 1 - note.length);
  const rows = wrappedRows(lines, columns - LYRICS_GUTTER);
  const following = sung === undefined ? 0 : rows.findIndex(({ at }) => at === sung) - Math.floor(height / 3);
  const lastTop = Math.max(0, rows.length - height);
  return { rows, top: Math.max(0, Math.min(lastTop, top ?? following)), lastTop, height, sung, note };
}

/** The second of the song at which the line in a row of the pane is sung, if the song can go there. */
export function timeOfRow(state: State, pane: Size, row: number, now: number): number | undefined {
  const lyrics = currentLyrics(state);
  if (!lyrics || lyricsClock(state, now) === undefined) return undefined;
  const { rows, top, height } = lyricsWindow(lyrics, pane, sungLine(state, now));
  const at = row >= 1 && row <= height ? rows[top + row - 1]?.at : undefined;
  return at === undefined ? undefined : Math.max(0, at + (lyrics.delay ?? 0));
}
