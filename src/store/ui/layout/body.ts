import { lastResult } from '../../model/last-result.ts';
import type { Track } from '../../model/track.ts';
import type { ScreenName } from './screens.ts';
import { SCREEN_TABLE } from './screens.ts';
import type { PlacedPane, Rect, Size } from './tree.ts';
import { placeLayout } from './tree.ts';
import { windowLayout, windowLines } from './window.ts';

/** What decides where a screen's panes are. */
export interface Arrangement {
  readonly size: Size;
  readonly screen: ScreenName;
  readonly showsCovers: boolean;
  readonly current: Track | undefined;
}

/** The space between the header and the status bar. */
export const bodyRect = lastResult((size: Size): Rect => {
  const body = placeLayout(windowLayout(size, 0), { x: 0, y: 0, ...size }).find(
    ({ pane }) => pane === 'body',
  );
  return body ?? { x: 0, y: 0, columns: size.columns, rows: 0 };
});

const place = lastResult((size: Size, screen: ScreenName, showsCovers: boolean, hasSong: boolean) => {
  const body = bodyRect(size);
  return placeLayout(SCREEN_TABLE[screen].layout({ ...body, showsCovers, hasSong }), body);
});

/** The panes of a screen, before lists are split into columns or anything covers them. */
export function screenPanes({ size, screen, showsCovers, current }: Arrangement): readonly PlacedPane[] {
  return place(size, screen, showsCovers, current !== undefined);
}

export function rectOf(state: Arrangement, name: string): Rect | undefined {
  return screenPanes(state).find(({ pane }) => pane === name);
}

/** How many rows a list has room for. One that is not on screen is given the whole body. */
export function listHeight(state: Arrangement, name?: string): number {
  const { rows } = (name === undefined ? undefined : rectOf(state, name)) ?? bodyRect(state.size);
  return Math.max(0, rows - Number(windowLines(state.size).heading));
}
