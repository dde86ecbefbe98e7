import { Box, Text } from 'ink';
import { type ReactElement, useMemo } from 'react';
import type { Target } from '../../commands/input/pointer.ts';
import { movementOf } from '../../model/albums/works.ts';
import { DETAIL_ROWS } from '../../model/layout/pane-kinds.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import type { Track } from '../../model/track.ts';
import { artistOf, firstYearOf, isStream, tagText, titleOf } from '../../model/track.ts';
import { elapsedAt } from '../../store/session/playback.ts';
import { currentLevels } from '../../store/ui/sound.ts';
import type { State } from '../../store/ui/state.ts';
import { describeFormat } from '../../store/ui/views/info.ts';
import { clock } from '../../text/time.ts';
import { stars } from '../../text/wording.ts';
import { useLook, usePlayer, useView } from '../hooks.ts';
import { Lines, StyledText } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { waveformRows } from '../rows/waveform-rows.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread } from '../spans.ts';

const HIGHEST_WAVEFORM = 3;

function movementIn(track: Track): ReturnType<typeof movementOf> | undefined {
  return tagText(track, 'Composer') || track.common.Work ? movementOf(track) : undefined;
}

function joined(...parts: (string | number | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** What the decoder reports, which a stream has too. */
function soundOf(status: State['status'], { file }: Track): string {
  return joined(
    isStream(file) && 'Stream',
    describeFormat(file, status?.audio),
    status?.bitrate && `${status.bitrate} kbit/s`,
  );
}

/** The room for the time left, and the gap before it. */
function timeWidth(duration: number): number {
  return clock(duration).length + 2;
}

/** The only part of this screen that a tick of the clock changes. */
function SeekBar({ width, height }: { width: number; height: number }): ReactElement {
  const { theme } = useLook();
  const { duration, elapsed, levels } = usePlayer((state) => ({
    duration: state.status?.state === 'stop' ? undefined : state.status?.duration,
    elapsed: Math.floor(elapsedAt(state, state.now)),
    levels: currentLevels(state),
  }));
  const length = Math.max(0, width - timeWidth(duration ?? 0));
  const rows = useMemo(
    () =>
      levels
        ? waveformRows(levels, length, height)
        : [{ solid: '━'.repeat(length), dotted: '─'.repeat(length) }],
    [levels, length, height],
  );
  if (!duration) return <Lines lines={[]} height={height} />;
  const left = `-${clock(duration - elapsed)}`.padStart(timeWidth(duration));
  const done = Math.floor((length * elapsed) / duration);
  const lines = rows.map(({ solid, dotted }, row) => {
    const rest = dotted.slice(done) + (row === rows.length - 1 ? left : '');
    return paintSpans(
      theme,
      [
        ['accent', solid.slice(0, done)],
        ['muted', rest],
      ],
      width,
    );
  });
  return <Lines lines={lines} height={height} />;
}

function factsOf(track: Track, status: State['status'], rows: number): Span[] {
  const [disc, genre] = [tagText(track, 'Disc'), tagText(track, 'Genre')];
  const roomy = rows >= DETAIL_ROWS - 1;
  const composer = tagText(track, 'Composer');
  const movement = movementIn(track);
  const performers = (['Ensemble', 'Conductor'] as const)
    .flatMap((tag) => track.common[tag] ?? [])
    .filter((name) => !artistOf(track).includes(name));
  const more = joined(
    disc && `Disc ${disc}`,
    track.number && `Track ${track.number}`,
    genre,
    !movement && composer,
  );
  const facts: Span[] = [
    ['text', movement?.work ?? ''],
    ['accent', joined(movement && composer !== artistOf(track) && composer, artistOf(track), ...performers)],
    ['text', joined(tagText(track, 'Album'), firstYearOf(track), !roomy && genre)],
    ['muted', roomy ? more : ''],
    ['muted', soundOf(status, track)],
  ];
  return facts.filter(([, text]) => text).slice(0, rows - 1);
}

/** The seek bar's rows, under the title and the facts. A waveform takes the gap above the plain bar if it has to. */
function barPlace(rows: number, facts: number, isWaveform: boolean): { top: number; height: number } {
  const free = rows - 1 - facts;
  const gap = Number(isWaveform ? free > HIGHEST_WAVEFORM : rows >= DETAIL_ROWS - 1);
  return { top: 1 + facts + gap, height: Math.min(free - gap, isWaveform ? HIGHEST_WAVEFORM : 1) };
}

function Details({ columns, rows }: PlacedPane): ReactElement | null {
  const { state, theme } = useView('current', 'status', 'ratings', 'waveform');
  const track = state.current;
  if (!track) return null;
  const rating = stars(state.ratings.get(track.file) ?? 0);
  const facts = factsOf(track, state.status, rows);
  const bar = barPlace(rows, facts.length, currentLevels(state) !== undefined);
  return (
    <>
      <Text>
        {spread(
          theme,
          [['heading', movementIn(track)?.name ?? titleOf(track)]],
          rating ? [['accent', rating]] : [],
          columns,
        ) || ' '}
      </Text>
      {facts.map((fact) => (
        <StyledText key={facts.indexOf(fact)} spans={[fact]} width={columns} />
      ))}
      {bar.height > 0 && (
        <Box marginTop={bar.top - 1 - facts.length} flexDirection="column">
          <SeekBar width={columns} height={bar.height} />
        </Box>
      )}
    </>
  );
}

export const detailsPane: Pane = {
  name: 'details',
  Component: Details,
  targetAt({ state }, { columns, rows }, x, y): Target | undefined {
    const { current, status } = state;
    if (current && status?.duration && status.state !== 'stop') {
      const facts = factsOf(current, status, rows);
      const { top, height } = barPlace(rows, facts.length, currentLevels(state) !== undefined);
      const fraction = (x + 0.5) / (columns - timeWidth(status.duration));
      if (y >= top && y < top + height && fraction > 0 && fraction < 1) return { type: 'progress', fraction };
    }
    // The wheel scrolls the lyrics from anywhere on their screen.
    return state.focus === 'lyrics' ? { type: 'lyrics' } : undefined;
  },
};
