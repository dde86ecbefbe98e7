import type { ReactElement } from 'react';
import type { Target } from '../../commands/input/pointer.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { windowLines } from '../../model/layout/tree.ts';
import { formatSong } from '../../model/song-fields.ts';
import { artistOf, firstYearOf, tagText, titleOf } from '../../model/track.ts';
import { elapsedAt, isLive } from '../../store/session/playback.ts';
import { displacedWarning } from '../../store/ui/messages.ts';
import type { State } from '../../store/ui/state.ts';
import { clean } from '../../text/clean.ts';
import { cut } from '../../text/fit.ts';
import { clock } from '../../text/time.ts';
import { count } from '../../text/wording.ts';
import type { View } from '../hooks.ts';
import { useLook, usePlayer, useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { STATE_SYMBOLS } from '../rows/list-rows.ts';
import { paintSpans, type Span, spread } from '../spans.ts';
import { overflowingHints } from './footer.tsx';

const VOLUME_WIDTH = 'vol 100% '.length;
const FIELDS = ['status', 'current', 'connection', 'scanned', 'stopAfter', 'endless', 'size'] as const;

interface StatusView extends View<(typeof FIELDS)[number]> {
  /** In whole seconds. */
  readonly elapsed: number;
  /** In whole minutes. */
  readonly sleep: number | 'due' | undefined;
}

function songSpans({ state: { status, current, connection }, settings }: StatusView): Span[] {
  if (connection.phase === 'locked') return [['error', ` ${connection.problem}`]];
  if (connection.phase === 'down')
    return [
      ['error', status ? ' Reconnecting… ' : ' Not connected'],
      ['text', (status && connection.problem) ?? ''],
    ];
  if (!status) return [['muted', ' Connecting…']];
  if (!current || status.state === 'stop') return [['muted', ` ${STATE_SYMBOLS.stop} Stopped`]];
  const symbol: Span = ['playing', ` ${STATE_SYMBOLS[status.state]} `];
  if (settings.statusFormat)
    return [symbol, ['heading', formatSong(settings.statusFormat, current) || titleOf(current)]];
  const [artist, album, year] = [artistOf(current), tagText(current, 'Album'), firstYearOf(current)];
  return [
    symbol,
    ['heading', titleOf(current)],
    ['text', artist && ` — ${artist}`],
    ['muted', album && ` · ${album}${year && ` (${year})`}`],
  ];
}

function timerFlags({ state: { stopAfter }, sleep }: StatusView): string[] {
  const sleeping = sleep === 'due' ? 'sleep after this song' : sleep !== undefined && `sleep ${sleep} min`;
  return [
    ...(stopAfter ? [`stop after ${cut(clean(titleOf(stopAfter.track)), 14)}`] : []),
    ...(sleeping ? [sleeping] : []),
  ];
}

function flagSpans(view: StatusView): Span[] {
  const { status, scanned, connection, size, endless } = view.state;
  const timers = timerFlags(view);
  if (!status || connection.phase !== 'up') return [];
  const modes = (['repeat', 'random', 'single', 'consume'] as const)
    .filter(
      (mode) => status[mode] && !(mode === 'single' && status.single === 'oneshot' && timers.length > 0),
    )
    .map((mode) => (status[mode] === 'oneshot' ? `${mode} once` : mode));
  const scan =
    status.updateJob === undefined ? [] : [scanned ? `scanning: ${count(scanned, 'song')}` : 'scanning…'];
  const feeding = endless ? [endless.unit === 'albums' ? 'endless albums' : 'endless'] : [];
  const gap = size.columns >= 100 ? '  ' : ' ';
  return [
    ...[...scan, ...timers, ...feeding, ...modes].map((flag): Span => ['accent', gap + flag]),
    ['muted', status.volume === undefined ? ' ' : `  vol ${status.volume}% `],
  ];
}

function progressSpans({ state, elapsed }: StatusView): Span[] {
  const { status, size } = state;
  if (!status || status.state === 'stop') return [];
  if (!status.duration)
    return [
      ['text', ` ${clock(elapsed)}`],
      ['muted', isLive(state) ? '  live' : '  length unknown'],
    ];
  const total = clock(status.duration);
  const width = Math.max(0, size.columns - 2 * total.length - 4);
  const done = Math.floor((width * elapsed) / status.duration);
  return [
    ['text', ` ${clock(elapsed).padStart(total.length)} `],
    ['accent', '━'.repeat(done)],
    ['muted', `${'─'.repeat(width - done)} ${total}`],
  ];
}

function StatusBar({ columns, rows }: PlacedPane): ReactElement {
  const look = useLook();
  const times = usePlayer((state) => ({
    elapsed: Math.floor(elapsedAt(state, state.now)),
    sleep: typeof state.sleep === 'number' ? Math.ceil((state.sleep - state.now) / 60_000) : state.sleep,
  }));
  const view = { ...useView(...FIELDS), ...times };
  const hints = usePlayer((state) => overflowingHints(look, state));
  const warning = usePlayer((state) => displacedWarning(state)?.text);
  const { theme } = look;
  const { blank, song, progress } = windowLines(view.state.size);
  const lines = [
    ...(blank ? [''] : []),
    ...(song ? [spread(theme, songSpans(view), flagSpans(view), columns)] : []),
    ...(progress ? [paintSpans(theme, progressSpans(view), columns)] : []),
  ];
  if (warning) lines[0] = paintSpans(theme, [['error', ` ! ${warning}`]], columns);
  return <Lines lines={[...lines.slice(0, Math.max(0, rows - hints.length)), ...hints]} height={rows} />;
}

function progressAt(status: State['status'], columns: number, x: number): Target | undefined {
  if (!status?.duration || status.state === 'stop') return undefined;
  const margin = clock(status.duration).length + 2;
  const fraction = (x - margin + 0.5) / (columns - 2 * margin);
  return fraction >= 0 && fraction <= 1 ? { type: 'progress', fraction } : undefined;
}

export const statusPane: Pane = {
  name: 'status',
  Component: StatusBar,
  targetAt({ state }, { columns }, x, y): Target | undefined {
    const line = y - Number(windowLines(state.size).blank);
    if (line === 0) return { type: x >= columns - VOLUME_WIDTH ? 'volume' : 'song' };
    return line === 1 ? progressAt(state.status, columns, x) : undefined;
  },
};
