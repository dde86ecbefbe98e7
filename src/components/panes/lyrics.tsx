import type { ReactElement } from 'react';
import { withKeys } from '../../commands/input/keymap.ts';
import type { Theme } from '../../config/theme.ts';
import type { Absence } from '../../formats/lyrics/lyrics.ts';
import { mainPane } from '../../model/layout/screens.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import type { LyricsWindow } from '../../store/ui/lyrics-view.ts';
import { currentLyrics, delayLabel, lyricsWindow, sungLine, timeOfRow } from '../../store/ui/lyrics-view.ts';
import type { Lyrics } from '../../store/ui/pictures.ts';
import type { State } from '../../store/ui/state.ts';
import { clean } from '../../text/clean.ts';
import { wrap } from '../../text/fit.ts';
import type { Look } from '../hooks.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread } from '../spans.ts';

/** `usual`: the screen gives the lyrics the keys anyway. `taken`: from a list. */
type Focus = 'usual' | 'taken' | 'elsewhere';

const ABSENCES: Readonly<Record<Absence, string>> = {
  instrumental: '♪ Instrumental, says LRCLIB',
  unknown: 'No lyrics here or on LRCLIB.\n{fetch-lyrics} asks again',
  untagged: 'No lyrics. Tag its artist and title,\nor put an .lrc file beside the song',
};

function focusOf(state: State): Focus {
  if (state.focus !== 'lyrics') return 'elsewhere';
  return mainPane(state) === 'lyrics' ? 'usual' : 'taken';
}

function lyricLines(theme: Theme, { rows, top, height, sung }: LyricsWindow, columns: number): string[] {
  return rows.slice(top, top + height).map(({ text, at }) => {
    const past = sung !== undefined && at !== undefined && at < sung;
    const line: Span =
      sung !== undefined && at === sung
        ? ['playing', `› ${text || '♪'}`]
        : [past ? 'muted' : 'text', `  ${text}`];
    return paintSpans(theme, [line], columns);
  });
}

/** The line above the lyrics: whether they have the focus, their delay, and how to scroll or get back to the song. */
function hint(
  { theme, keymap }: Look,
  { lines, delay, top: scrolledTo }: Lyrics,
  { top, lastTop, sung }: LyricsWindow,
  focus: Focus,
  columns: number,
): string {
  const title: Span[] = focus === 'taken' ? [['accent', '  Lyrics']] : [];
  const isSynced = lines[0]?.at !== undefined;
  const notes = delay && isSynced ? [delayLabel(delay)] : [];
  if (lastTop > 0 && (scrolledTo !== undefined || !isSynced)) {
    const keys =
      sung === undefined ? '{scroll-lyrics down} {scroll-lyrics up} scroll' : '{scroll-lyrics follow} follow';
    notes.push(
      withKeys(focus === 'elsewhere' ? '{next-pane} focus' : keys, keymap, 'playing'),
      `${Math.round((100 * top) / lastTop)}%`,
    );
  }
  return spread(theme, title, [['muted', notes.join(' · ')]], columns);
}

/** At most two lines of 42 columns, which is what the Playing screen has for it at 80×24. */
function noticeOf({ isFetching, absence }: Lyrics): string {
  if (isFetching) return 'Asking LRCLIB for the lyrics…';
  return absence
    ? ABSENCES[absence]
    : 'No lyrics. {fetch-lyrics} asks LRCLIB,\nor put an .lrc file beside the song';
}

function LyricsText(placed: PlacedPane): ReactElement | null {
  const look = useLook();
  const { lyrics, sung, focus } = usePlayer((state) => ({
    lyrics: currentLyrics(state),
    sung: sungLine(state, state.now),
    focus: focusOf(state),
  }));
  const { columns, rows } = placed;
  if (!lyrics || rows < 2) return null;
  if (lyrics.lines.length === 0) {
    const role = lyrics.problem ? 'error' : 'muted';
    const text = lyrics.problem ? clean(lyrics.problem) : withKeys(noticeOf(lyrics), look.keymap, 'playing');
    const notice = wrap(text, columns).map((line) => paintSpans(look.theme, [[role, line]], columns));
    return <Lines lines={notice.length < rows ? ['', ...notice] : notice} height={rows} />;
  }
  const window = lyricsWindow(lyrics, placed, sung);
  const note = window.note.map((line) => paintSpans(look.theme, [['muted', `  ${line}`]], columns));
  return (
    <Lines
      lines={[
        hint(look, lyrics, window, focus, columns),
        ...lyricLines(look.theme, window, columns),
        ...note,
      ]}
      height={rows}
    />
  );
}

export const lyricsPane: Pane = {
  name: 'lyrics',
  Component: LyricsText,
  targetAt: ({ state }, placed, x, y) => ({
    type: 'lyrics',
    // With the focus it also answers for the space around it.
    at: x >= 0 && x < placed.columns ? timeOfRow(state, placed, y, performance.now()) : undefined,
  }),
};
