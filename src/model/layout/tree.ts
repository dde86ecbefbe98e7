export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** Cells, counted from the top left of the window. */
export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

/** `size` is in cells along the parent's direction. Those without one share what is left. */
export type Layout = { readonly size?: number | undefined } & (
  | { readonly pane?: string | undefined }
  | { readonly direction: 'across' | 'down'; readonly children: readonly Layout[] }
);

export interface PlacedPane extends Rect {
  readonly pane: string;
  /** Which of a browser's columns it shows. */
  readonly column?: number;
  /** Cells at its right edge that another pane covers. */
  readonly covered?: number;
}

export function pane(name: string, size?: number): Layout {
  return { pane: name, size };
}

export function gap(size?: number): Layout {
  return { size };
}

export function across(children: readonly Layout[], size?: number): Layout {
  return { direction: 'across', children, size };
}

export function down(children: readonly Layout[], size?: number): Layout {
  return { direction: 'down', children, size };
}

/** The rectangle of each pane. One for which no room is left drops out. */
export function placeLayout(layout: Layout, rect: Rect): PlacedPane[] {
  if (rect.columns <= 0 || rect.rows <= 0) return [];
  if (!('children' in layout)) return layout.pane === undefined ? [] : [{ ...rect, pane: layout.pane }];
  const { direction, children } = layout;
  const length = direction === 'across' ? rect.columns : rect.rows;
  let free = Math.max(0, length - children.reduce((sum, { size = 0 }) => sum + size, 0));
  let sharing = children.filter(({ size }) => size === undefined).length;
  let offset = 0;
  return children.flatMap((child) => {
    const size = Math.min(child.size ?? Math.floor(free / sharing--), length - offset);
    if (child.size === undefined) free -= size;
    const part =
      direction === 'across'
        ? { ...rect, x: rect.x + offset, columns: size }
        : { ...rect, y: rect.y + offset, rows: size };
    offset += size;
    return placeLayout(child, part);
  });
}

export function contains({ x, y, columns, rows }: Rect, atX: number, atY: number): boolean {
  return atX >= x && atX < x + columns && atY >= y && atY < y + rows;
}

/** Which lines exist at a window height. They drop out one by one as it shrinks. */
export interface WindowLines {
  readonly tabs: boolean;
  readonly rule: boolean;
  /** Above each list. */
  readonly heading: boolean;
  /** The three lines of the status bar. */
  readonly blank: boolean;
  readonly song: boolean;
  readonly progress: boolean;
}

export function windowLines({ rows }: Size): WindowLines {
  return {
    tabs: rows >= 6,
    rule: rows >= 9,
    heading: rows >= 8,
    blank: rows >= 16,
    song: rows >= 2,
    progress: rows >= 7,
  };
}

/** All around the screen, which is the pane `body`. */
export function windowLayout(size: Size, suggestions: number): Layout {
  const { tabs, rule, blank, song, progress } = windowLines(size);
  return down([
    pane('tabs', Number(tabs)),
    pane('rule', Number(rule)),
    pane('body'),
    pane('status', Number(blank) + Number(song) + Number(progress)),
    pane('suggestions', suggestions),
    pane('footer', 1),
  ]);
}
