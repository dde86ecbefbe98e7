import type { ReactElement } from 'react';
import { layoutFor } from '../store/layout.ts';
import { displacedWarning } from '../store/messages.ts';
import { elapsedAt } from '../store/playback.ts';
import { artistOf, tagText, titleOf, yearOf } from '../store/track.ts';
import { clean } from '../text/clean.ts';
import { count } from '../text/count.ts';
import { clock } from '../text/duration.ts';
import { cut } from '../text/fit.ts';
import { overflowingHints } from './footer.tsx';
import { Lines } from './lines.tsx';
import { STATE_SYMBOLS } from './list-rows.ts';
import { formatSong } from './song-fields.ts';
import { paintSpans, type Span, spread } from './spans.ts';
import type { View } from './view.ts';

function songSpans({ state: { status, current, link }, settings }: View): Span[] {
  if (link.phase === 'locked') return [['error', ` ${link.problem}`]];
  if (link.phase === 'down')
    return [
      ['error', status ? ' Reconnecting… ' : ' Not connected'],
      ['text', (status && link.problem) ?? ''],
    ];
  if (!status) return [['muted', ' Connecting…']];
  if (!current || status.state === 'stop') return [['muted', ` ${STATE_SYMBOLS.stop} Stopped`]];
  const symbol: Span = ['playing', ` ${STATE_SYMBOLS[status.state]} `];
  if (settings.statusFormat)
    return [symbol, ['heading', formatSong(settings.statusFormat, current) || titleOf(current)]];
  const [artist, album, year] = [artistOf(current), tagText(current, 'Album'), yearOf(current)];
  return [
    symbol,
    ['heading', titleOf(current)],
    ['text', artist && ` — ${artist}`],
    ['muted', album && ` · ${album}${year && ` (${year})`}`],
  ];
}

function timerFlags({ state: { stopAfter, sleep }, now }: View): string[] {
  const sleeping =
    sleep === 'due' ? 'sleep after this song' : sleep && `sleep ${Math.ceil((sleep - now) / 60_000)} min`;
  return [
    ...(stopAfter ? [`stop after ${cut(clean(titleOf(stopAfter.track)), 14)}`] : []),
    ...(sleeping ? [sleeping] : []),
  ];
}

function flagSpans(view: View): Span[] {
  const { status, scanned, link, size } = view.state;
  const timers = timerFlags(view);
  if (!status || link.phase !== 'up') return [];
  const modes = (['repeat', 'random', 'single', 'consume'] as const)
    .filter(
      (mode) => status[mode] && !(mode === 'single' && status.single === 'oneshot' && timers.length > 0),
    )
    .map((mode) => (status[mode] === 'oneshot' ? `${mode} once` : mode));
  const scan =
    status.updateJob === undefined ? [] : [scanned ? `scanning: ${count(scanned, 'song')}` : 'scanning…'];
  const gap = size.columns >= 100 ? '  ' : ' ';
  return [
    ...[...scan, ...timers, ...modes].map((flag): Span => ['accent', gap + flag]),
    ['muted', status.volume === undefined ? ' ' : `  vol ${status.volume}% `],
  ];
}

function progressSpans({ state, now }: View): Span[] {
  const { status, size } = state;
  if (!status || status.state === 'stop') return [];
  const elapsed = elapsedAt(state, now);
  if (!status.duration)
    return [
      ['text', ` ${clock(elapsed)}`],
      ['muted', '  live'],
    ];
  const total = clock(status.duration);
  const width = Math.max(0, size.columns - 2 * total.length - 4);
  const done = Math.floor((width * Math.floor(elapsed)) / status.duration);
  return [
    ['text', ` ${clock(elapsed).padStart(total.length)} `],
    ['accent', '━'.repeat(done)],
    ['muted', `${'─'.repeat(width - done)} ${total}`],
  ];
}

export function StatusBar({ view }: { view: View }): ReactElement {
  const { state, theme } = view;
  const { gap, song, progress } = layoutFor(state.size);
  const hints = overflowingHints(view);
  const lines = [
    ...(gap ? [''] : []),
    ...(song ? [spread(theme, songSpans(view), flagSpans(view), state.size.columns)] : []),
    ...(progress ? [paintSpans(theme, progressSpans(view), state.size.columns)] : []),
  ];
  const warning = displacedWarning(state);
  if (warning && lines.length > 0)
    lines[0] = paintSpans(theme, [['error', ` ! ${warning.text}`]], state.size.columns);
  const shown = [...lines.slice(0, Math.max(0, lines.length - hints.length)), ...hints].slice(
    0,
    lines.length,
  );
  return <Lines lines={shown} height={lines.length} />;
}
