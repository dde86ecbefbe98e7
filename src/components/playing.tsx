import { Box } from 'ink';
import type { ReactElement } from 'react';
import { withKeys } from '../commands/keymap.ts';
import { type Area, coverIn, playingLayout } from '../store/playing/layout.ts';
import { currentLyrics, lyricsWindow } from '../store/playing/lyrics-view.ts';
import type { Track } from '../store/track.ts';
import { clean } from '../text/clean.ts';
import { wrap } from '../text/fit.ts';
import { cellWidth } from '../text/width.ts';
import { Lines } from './lines.tsx';
import { noticeLines } from './notice.ts';
import { Patch } from './patch.tsx';
import { detailLines, nextLines } from './playing-details.ts';
import { paintSpans, type Span, spread } from './spans.ts';
import type { View } from './view.ts';

function placeholder({ theme }: View, { columns, rows }: Area, words: string): string[] {
  const inner = columns - 2;
  const text = ['♪', '', ...wrap(clean(words), inner - 2)].slice(0, rows - 2);
  const top = (rows - 2 - text.length) >> 1;
  const middle = Array.from({ length: rows - 2 }, (_, row) => {
    const line = text[row - top] ?? '';
    const spare = inner - cellWidth(line);
    return `│${' '.repeat(spare >> 1)}${line}${' '.repeat(spare - (spare >> 1))}│`;
  });
  const edge = '─'.repeat(inner);
  return [`╭${edge}╮`, ...middle, `╰${edge}╯`].map((line) => paintSpans(theme, [['muted', line]], columns));
}

function coverLines(view: View, area: Area, track: Track): readonly string[] {
  const cover = coverIn(view.state, { ...area, track });
  return cover?.absence ? placeholder(view, area, cover.absence) : (cover?.lines ?? []);
}

function lyricLines(view: View, { columns }: Area): string[] {
  const { state, theme, now } = view;
  const lyrics = currentLyrics(state);
  if (!lyrics) return [];
  if (lyrics.lines.length === 0)
    return wrap(clean(lyrics.problem ?? 'No lyrics'), columns).map((line) =>
      paintSpans(theme, [[lyrics.problem ? 'error' : 'muted', line]], columns),
    );
  const { rows, top, height, sung } = lyricsWindow(state, lyrics, now);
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
function lyricsHint({ state, theme, keymap, now }: View, { columns }: Area): string[] {
  const lyrics = currentLyrics(state);
  if (!lyrics?.lines.length) return [];
  const { top, lastTop, sung } = lyricsWindow(state, lyrics, now);
  if (lastTop === 0 || (lyrics.top === undefined && lyrics.lines[0]?.at !== undefined)) return [];
  const hint =
    sung === undefined ? '{scroll-lyrics down} {scroll-lyrics up} scroll' : '{scroll-lyrics follow} follow';
  const text = `${withKeys(hint, keymap, 'playing')} · ${Math.round((100 * top) / lastTop)}%`;
  return [spread(theme, [], [['muted', text]], columns)];
}

export function Playing({ view, height }: { view: View; height: number }): ReactElement {
  const { state, theme, keymap } = view;
  const track = state.current;
  if (!track) {
    const advice = state.status?.queueLength
      ? 'Nothing is playing. {toggle} starts the queue.'
      : 'Nothing is playing. {screen library} opens the library.';
    const notice: Span = ['muted', state.status ? withKeys(advice, keymap, 'playing') : ''];
    return <Lines lines={noticeLines(theme, [notice], state.size.columns, height)} height={height} />;
  }
  const { cover, details, next, lyrics } = playingLayout(state);
  const above = { ...lyrics, y: lyrics.y - 1, rows: Math.min(1, lyrics.rows) };
  return (
    <Box height={height} flexShrink={0}>
      {cover && <Patch area={cover} lines={coverLines(view, cover, track)} height={height} />}
      <Patch area={details} lines={detailLines(view, track, details)} height={height} />
      <Patch area={next} lines={nextLines(view, next)} height={height} />
      <Patch area={above} lines={lyricsHint(view, lyrics)} height={height} />
      <Patch area={lyrics} lines={lyricLines(view, lyrics)} height={height} />
    </Box>
  );
}
