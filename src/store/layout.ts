import type { Pane, State } from './state.ts';

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Which lines exist at a window height. They drop out one by one as it shrinks. */
export interface Layout {
  readonly tabs: boolean;
  readonly rule: boolean;
  readonly heading: boolean;
  readonly gap: boolean;
  readonly song: boolean;
  readonly progress: boolean;
  readonly listTop: number;
  readonly listHeight: number;
}

export function layoutFor({ rows }: Size): Layout {
  const [tabs, rule, heading] = [rows >= 6, rows >= 9, rows >= 8];
  const [gap, song, progress] = [rows >= 16, rows >= 2, rows >= 7];
  const listTop = Number(tabs) + Number(rule) + Number(heading);
  const below = Number(gap) + Number(song) + Number(progress) + 1;
  return {
    tabs,
    rule,
    heading,
    gap,
    song,
    progress,
    listTop,
    listHeight: Math.max(0, rows - listTop - below),
  };
}

export interface ColumnSlot {
  /** Index into the pane's columns. */
  readonly index: number;
  readonly left: number;
  readonly width: number;
}

/** Places a browser's parent, active and preview columns; the outer ones drop out as the window narrows. */
export function columnSlots(
  { size, screen }: Pick<State, 'size' | 'screen'>,
  { columns, depth }: Pane,
): ColumnSlot[] {
  const width = size.columns;
  // Search results need the width, and would jump about while the query is typed.
  const hasPreview = columns.length > depth + 1 && (screen !== 'search' || depth > 0);
  const room = width >= 110 ? 3 : width >= 60 ? 2 : 1;
  const last = hasPreview && room > 1 ? depth + 1 : depth;
  const first = Math.max(0, last - room + 1);
  const shares = [[1], [0.36, 0.64], [0.22, 0.3, 0.48]][last - first] ?? [];
  let left = 0;
  return shares.map((share, offset) => {
    const slot = {
      index: first + offset,
      left,
      width: offset === shares.length - 1 ? width - left : Math.floor(width * share),
    };
    left += slot.width;
    return slot;
  });
}
