import type { Item } from '../store/items.ts';
import { queueList } from '../store/panes.ts';
import { elapsedAt } from '../store/playback.ts';
import type { Area } from '../store/playing/layout.ts';
import { describeFormat } from '../store/sources/info.ts';
import type { State } from '../store/state.ts';
import { artistOf, isStream, type Track, tagText, titleOf, yearOf } from '../store/track.ts';
import { clock } from '../text/duration.ts';
import { stars } from '../text/stars.ts';
import { paintSpans, type Span, spread } from './spans.ts';
import type { View } from './view.ts';

function joined(...parts: (string | number | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** What the decoder reports, which a stream has too. */
function soundOf({ status }: State, { file }: Track): string {
  return joined(
    isStream(file) && 'Stream',
    describeFormat(file, status?.audio),
    status?.bitrate && `${status.bitrate} kbit/s`,
  );
}

function progress({ state, now }: View, width: number): Span[] {
  const { status } = state;
  if (!status?.duration || status.state === 'stop') return [];
  const elapsed = Math.floor(elapsedAt(state, now));
  const left = `-${clock(status.duration - elapsed)}`.padStart(clock(status.duration).length + 2);
  const length = Math.max(0, width - left.length);
  const done = Math.floor((length * elapsed) / status.duration);
  return [
    ['accent', '━'.repeat(done)],
    ['muted', '─'.repeat(length - done) + left],
  ];
}

export function detailLines(view: View, track: Track, { columns, rows }: Area): string[] {
  const { state, theme } = view;
  const line = (...spans: Span[]): string => paintSpans(theme, spans, columns);
  const [album, composer] = [tagText(track, 'Album'), tagText(track, 'Composer')];
  const [disc, rating] = [tagText(track, 'Disc'), stars(state.ratings.get(track.file) ?? 0)];
  const roomy = rows > 5;
  const more = joined(
    disc && `Disc ${disc}`,
    track.number && `Track ${track.number}`,
    tagText(track, 'Genre'),
    composer,
  );
  return [
    spread(theme, [['heading', titleOf(track)]], rating ? [['accent', rating]] : [], columns),
    ...[
      line(['accent', artistOf(track)]),
      line(['text', joined(album, yearOf(track), !roomy && tagText(track, 'Genre'))]),
      line(['muted', roomy ? more : '']),
      line(['muted', soundOf(state, track)]),
    ].filter(Boolean),
    ...(roomy ? [''] : []),
    line(...progress(view, columns)),
  ];
}

/** In random order MPD names only one song ahead, beyond those that were put up next. */
function comingSongs(state: State, most: number): readonly Item[] {
  const { status, upNext } = state;
  const from = status?.nextSongPosition;
  if (!status || from === undefined) return [];
  if (status.random && !status.single && upNext.length > 0) return upNext.slice(0, most);
  return queueList(state)?.items.slice(from, from + (status.random || status.single ? 1 : most)) ?? [];
}

export function nextLines({ state, theme }: View, { columns, rows }: Area): string[] {
  const tracks = comingSongs(state, rows).flatMap((item) => (item.kind === 'song' ? [item.track] : []));
  if (tracks.length === 0)
    return state.status?.state === 'stop'
      ? []
      : [paintSpans(theme, [['muted', 'Nothing comes next']], columns)];
  return tracks.map((track, index) =>
    spread(
      theme,
      [
        ['muted', index === 0 ? 'Next  ' : '      '],
        ['text', titleOf(track) || '…'],
        ['muted', artistOf(track) && ` — ${artistOf(track)}`],
      ],
      track.duration && columns >= 50 ? [['muted', clock(track.duration)]] : [],
      columns,
    ),
  );
}
