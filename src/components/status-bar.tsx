import type { ReactElement } from 'react';
import { layoutFor } from '../store/layout.ts';
import { elapsedAt } from '../store/playback.ts';
import type { State } from '../store/state.ts';
import { artistOf, tagText, titleOf, yearOf } from '../store/track.ts';
import { count } from '../text/count.ts';
import { clock } from '../text/duration.ts';
import { Lines } from './line.tsx';
import { STATE_SYMBOLS } from './list-rows.ts';
import { paintSpans, type Span, spread } from './spans.ts';
import type { View } from './view.ts';

function songSpans({ status, current, link }: State): Span[] {
  if (link.phase === 'locked') return [['error', ` ${link.problem}`]];
  if (link.phase === 'down')
    return [
      ['error', ' Reconnecting… '],
      ['text', (status && link.problem) ?? ''],
    ];
  if (!status) return [['muted', ' Connecting…']];
  if (!current || status.state === 'stop') return [['muted', ` ${STATE_SYMBOLS.stop} Stopped`]];
  const [artist, album, year] = [artistOf(current), tagText(current, 'Album'), yearOf(current)];
  return [
    ['playing', ` ${STATE_SYMBOLS[status.state]} `],
    ['heading', titleOf(current)],
    ['text', artist && ` — ${artist}`],
    ['muted', album && ` · ${album}${year && ` (${year})`}`],
  ];
}

function flagSpans({ status, scanned, link, size }: State): Span[] {
  if (!status || link.phase !== 'up') return [];
  const modes = (['repeat', 'random', 'single', 'consume'] as const)
    .filter((mode) => status[mode])
    .map((mode) => (status[mode] === 'oneshot' ? `${mode} once` : mode));
  const scan =
    status.updateJob === undefined ? [] : [scanned ? `scanning: ${count(scanned, 'song')}` : 'scanning…'];
  const gap = size.columns >= 100 ? '  ' : ' ';
  return [
    ...[...scan, ...modes].map((flag): Span => ['accent', gap + flag]),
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
  const lines = [
    ...(gap ? [''] : []),
    ...(song ? [spread(theme, songSpans(state), flagSpans(state), state.size.columns)] : []),
    ...(progress ? [paintSpans(theme, progressSpans(view), state.size.columns)] : []),
  ];
  return <Lines lines={lines} height={lines.length} />;
}
