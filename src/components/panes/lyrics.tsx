import type { ReactElement } from 'react';
import { withKeys } from '../../commands/input/keymap.ts';
import type { Theme } from '../../config/theme.ts';
import type { PlacedPane } from '../../store/ui/layout/tree.ts';
import type { LyricsWindow } from '../../store/ui/lyrics-view.ts';
import { currentLyrics, lyricsWindow, sungLine } from '../../store/ui/lyrics-view.ts';
import type { Lyrics } from '../../store/ui/pictures.ts';
import { clean } from '../../text/clean.ts';
import { wrap } from '../../text/fit.ts';
import type { Look } from '../hooks.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread } from '../spans.ts';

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

/** The line above the lyrics says how to see the rest of them, or how to get back to the song. */
function hint(
  { theme, keymap }: Look,
  lyrics: Lyrics,
  { top, lastTop, sung }: LyricsWindow,
  columns: number,
): string {
  if (lastTop === 0 || (lyrics.top === undefined && lyrics.lines[0]?.at !== undefined)) return '';
  const keys =
    sung === undefined ? '{scroll-lyrics down} {scroll-lyrics up} scroll' : '{scroll-lyrics follow} follow';
  return spread(
    theme,
    [],
    [['muted', `${withKeys(keys, keymap, 'playing')} · ${Math.round((100 * top) / lastTop)}%`]],
    columns,
  );
}

function LyricsText(placed: PlacedPane): ReactElement | null {
  const look = useLook();
  const { lyrics, sung } = usePlayer((state) => ({
    lyrics: currentLyrics(state),
    sung: sungLine(state, state.now),
  }));
  const { columns, rows } = placed;
  if (!lyrics || rows < 2) return null;
  if (lyrics.lines.length === 0) {
    const role = lyrics.problem ? 'error' : 'muted';
    const notice = wrap(clean(lyrics.problem ?? 'No lyrics'), columns).map((line) =>
      paintSpans(look.theme, [[role, line]], columns),
    );
    return <Lines lines={['', ...notice]} height={rows} />;
  }
  const window = lyricsWindow(lyrics, placed, sung);
  const note = window.note.map((line) => paintSpans(look.theme, [['muted', `  ${line}`]], columns));
  return (
    <Lines
      lines={[hint(look, lyrics, window, columns), ...lyricLines(look.theme, window, columns), ...note]}
      height={rows}
    />
  );
}

export const lyricsPane: Pane = {
  name: 'lyrics',
  Component: LyricsText,
  targetAt: () => ({ type: 'lyrics' }),
};
