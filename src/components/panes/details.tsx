import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { movementOf } from '../../store/model/albums/works.ts';
import type { Track } from '../../store/model/track.ts';
import { artistOf, firstYearOf, isStream, tagText, titleOf } from '../../store/model/track.ts';
import { elapsedAt } from '../../store/session/playback.ts';
import type { PlacedPane } from '../../store/ui/layout/tree.ts';
import type { State } from '../../store/ui/state.ts';
import { describeFormat } from '../../store/ui/views/info.ts';
import { clock } from '../../text/duration.ts';
import { stars } from '../../text/stars.ts';
import { useLook, usePlayer, useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { paintSpans, spread } from '../spans.ts';
import { StyledText } from '../styled-text.tsx';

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

/** The only part of this screen that a tick of the clock changes. */
function TimeLeft({ width }: { width: number }): ReactElement {
  const { theme } = useLook();
  const { duration, elapsed } = usePlayer((state) => ({
    duration: state.status?.state === 'stop' ? undefined : state.status?.duration,
    elapsed: Math.floor(elapsedAt(state, state.now)),
  }));
  if (!duration) return <Lines lines={[]} height={1} />;
  const left = `-${clock(duration - elapsed)}`.padStart(clock(duration).length + 2);
  const length = Math.max(0, width - left.length);
  const done = Math.floor((length * elapsed) / duration);
  const bar: Span[] = [
    ['accent', '━'.repeat(done)],
    ['muted', '─'.repeat(length - done) + left],
  ];
  return <Lines lines={[paintSpans(theme, bar, width)]} height={1} />;
}

function Details({ columns, rows }: PlacedPane): ReactElement | null {
  const { state, theme } = useView('current', 'status', 'ratings');
  const track = state.current;
  if (!track) return null;
  const [disc, rating] = [tagText(track, 'Disc'), stars(state.ratings.get(track.file) ?? 0)];
  const genre = tagText(track, 'Genre');
  const roomy = rows > 5;
  const composer = tagText(track, 'Composer');
  const movement = composer || track.common.Work ? movementOf(track) : undefined;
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
    ['muted', soundOf(state.status, track)],
  ];
  const shown = facts.filter(([, text]) => text).slice(0, rows - 1);
  return (
    <>
      <Text>
        {spread(
          theme,
          [['heading', movement?.name ?? titleOf(track)]],
          rating ? [['accent', rating]] : [],
          columns,
        ) || ' '}
      </Text>
      {shown.map((fact) => (
        <StyledText key={facts.indexOf(fact)} spans={[fact]} width={columns} />
      ))}
      {1 + shown.length + Number(roomy) < rows && (
        <Box marginTop={Number(roomy)} flexDirection="column">
          <TimeLeft width={columns} />
        </Box>
      )}
    </>
  );
}

export const detailsPane: Pane = { name: 'details', Component: Details };
