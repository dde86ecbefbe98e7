import type { ReactElement } from 'react';
import type { Item } from '../../model/items.ts';
import type { PlacedPane, Size } from '../../model/layout/tree.ts';
import { artistOf, titleOf } from '../../model/track.ts';
import { queueList } from '../../store/ui/browsers.ts';
import { clock } from '../../text/time.ts';
import type { View } from '../hooks.ts';
import { useView } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { paintSpans, spread } from '../spans.ts';

type NextView = View<'status' | 'upNext' | 'browsers'>;

/** In random order MPD names only one song ahead, beyond those that were put up next. */
function comingSongs(state: NextView['state'], most: number): readonly Item[] {
  const { status, upNext } = state;
  const from = status?.nextSongPosition;
  if (!status || from === undefined) return [];
  if (status.random && !status.single && upNext.length > 0) return upNext.slice(0, most);
  return queueList(state)?.items.slice(from, from + (status.random || status.single ? 1 : most)) ?? [];
}

function nextLines({ state, theme }: NextView, { columns, rows }: Size): string[] {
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

function Next(placed: PlacedPane): ReactElement {
  return <Lines lines={nextLines(useView('status', 'upNext', 'browsers'), placed)} height={placed.rows} />;
}

export const nextPane: Pane = { name: 'next', Component: Next };
