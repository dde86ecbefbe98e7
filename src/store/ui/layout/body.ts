import { fitPlan } from '../../../model/layout/fit-plan.ts';
import { playingLayout } from '../../../model/layout/playing.ts';
import { type Arranged, mainPane, planOf } from '../../../model/layout/screens.ts';
import type { PlacedPane, Rect, Size } from '../../../model/layout/tree.ts';
import { pane, placeLayout, windowLayout, windowLines } from '../../../model/layout/tree.ts';
import type { Track } from '../../../model/track.ts';
import { lastResult } from '../../../system/memoize.ts';

/** What decides where a screen's panes are. */
export interface Arrangement extends Arranged {
  readonly size: Size;
  readonly showsCovers: boolean;
  readonly hasSound: boolean;
  readonly current: Track | undefined;
  /** The latest that were found. Until a new song's are known they stand for those, so that panes do not jump about. */
  readonly cover: { readonly absence?: string | undefined } | undefined;
  readonly waveform: object | undefined;
  readonly lyrics: { readonly lines: readonly unknown[] } | undefined;
}

/** The space between the header and the status bar. */
export const bodyRect = lastResult((size: Size): Rect => {
  const body = placeLayout(windowLayout(size, 0), { x: 0, y: 0, ...size }).find(
    ({ pane }) => pane === 'body',
  );
  return body ?? { x: 0, y: 0, columns: size.columns, rows: 0 };
});

function placer(): (state: Arrangement, hasCover: boolean, hasLyrics: boolean) => readonly PlacedPane[] {
  let arranged: Arrangement;
  const place = lastResult(
    (hasSong: boolean, hasCover: boolean, hasLyrics: boolean, ..._changing: unknown[]) => {
      const { size, showsCovers, hasSound } = arranged;
      const body = bodyRect(size);
      const showing = {
        hasSong,
        hasCover: hasSong && showsCovers && hasCover,
        hasLyrics: hasSong && hasLyrics,
        hasSound: hasSong && hasSound,
      };
      const plan = planOf(arranged, size.columns);
      const layout = plan
        ? fitPlan(plan, body, showing, mainPane(arranged))
        : hasSong && playingLayout(body, showsCovers, showing, arranged.waveform !== undefined);
      return placeLayout(layout || pane('idle'), body);
    },
  );
  return (state, hasCover, hasLyrics) => {
    arranged = state;
    const { size, screen, plans, panels, split, showsCovers, hasSound, current } = state;
    return place(
      current !== undefined,
      hasCover,
      hasLyrics,
      size,
      screen,
      plans,
      panels,
      split,
      showsCovers,
      hasSound,
      state.waveform !== undefined,
    );
  };
}

const [placeShown, placeHoped] = [placer(), placer()];

/** The panes of a screen, before lists are split into columns or anything covers them. */
export function screenPanes(state: Arrangement): readonly PlacedPane[] {
  const { cover, lyrics } = state;
  return placeShown(state, cover !== undefined && !cover.absence, (lyrics?.lines.length ?? 0) > 0);
}

export function rectOf(state: Arrangement, name: string): Rect | undefined {
  return screenPanes(state).find(({ pane }) => pane === name);
}

/** Where the cover or the lyrics are, or would be if the song had some. They are looked for only if there is room. */
export function roomFor(state: Arrangement, name: 'cover' | 'lyrics'): Rect | undefined {
  return rectOf(state, name) ?? placeHoped(state, true, true).find(({ pane }) => pane === name);
}

/** How many rows a list has room for. One that is not on screen is given the whole body. */
export function listHeight(state: Arrangement, name?: string): number {
  const { rows } = (name === undefined ? undefined : rectOf(state, name)) ?? bodyRect(state.size);
  return Math.max(0, rows - Number(windowLines(state.size).heading));
}
