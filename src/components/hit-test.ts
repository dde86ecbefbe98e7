import type { Target } from '../commands/pointer.ts';
import { columnSlots, layoutFor } from '../store/layout.ts';
import { clock } from '../text/duration.ts';
import { tabAt } from './header.tsx';
import type { View } from './view.ts';

const VOLUME_WIDTH = 'vol 100% '.length;

function progressAt({ state }: View, x: number): Target | undefined {
  if (!state.status?.duration || state.status.state === 'stop') return undefined;
  const margin = clock(state.status.duration).length + 2;
  const fraction = (x - margin + 0.5) / (state.size.columns - 2 * margin);
  return fraction >= 0 && fraction <= 1 ? { type: 'progress', fraction } : undefined;
}

export function targetAt(view: View, x: number, y: number): Target | undefined {
  const { state } = view;
  const { tabs, song, progress, listTop, listHeight } = layoutFor(state.size);
  const fromBottom = state.size.rows - 1 - y;
  if (tabs && y === 0) {
    const screen = tabAt(view, x);
    return screen && { type: 'tab', screen };
  }
  if (progress && fromBottom === 1) return progressAt(view, x);
  if (song && fromBottom === 1 + Number(progress))
    return { type: x >= state.size.columns - VOLUME_WIDTH ? 'volume' : 'song' };
  if (y < listTop || y >= listTop + listHeight) return undefined;
  if (state.screen === 'playing' && !state.overlay) return { type: 'lyrics' };
  const pane = state.overlay ? { columns: [state.overlay], depth: 0 } : state.panes[state.screen];
  const slot = pane && columnSlots(state, pane).findLast(({ left }) => left <= x);
  return slot && { type: 'row', column: slot.index, line: y - listTop };
}
