import type { Size } from './tree.ts';

/** What there is to show. */
export interface Showing {
  readonly hasSong: boolean;
  /** Covers are on, and the playing song is not known to lack one. */
  readonly hasCover: boolean;
  readonly hasLyrics: boolean;
  /** There is a source of sound to draw. */
  readonly hasSound: boolean;
}

/** What a layout needs to know of a pane. */
export interface PaneKind {
  readonly least: Size;
  readonly isList?: true;
  /** It drops out without this. */
  readonly needs?: keyof Showing;
  /** The rows that it can use, given its width. It leaves the rest to its neighbours. */
  rows?(columns: number): number;
}

export const DETAIL_ROWS = 7;
export const LARGEST_COVER = 40;
export const SMALLEST_COVER = 5;

const LIST: PaneKind = { least: { columns: 26, rows: 3 }, isList: true };
const SOUND: PaneKind = { least: { columns: 12, rows: 2 }, needs: 'hasSound' };

/** The panes that a layout can name. */
export const PANE_KINDS = {
  queue: LIST,
  library: LIST,
  files: LIST,
  playlists: LIST,
  search: LIST,
  server: LIST,
  cover: {
    least: { columns: 2 * SMALLEST_COVER, rows: SMALLEST_COVER },
    needs: 'hasCover',
    // A cell is about twice as high as it is wide.
    rows: (columns) => Math.min(LARGEST_COVER, columns >> 1),
  },
  lyrics: { least: { columns: 16, rows: 3 }, needs: 'hasLyrics' },
  spectrum: SOUND,
  waveform: SOUND,
  details: { least: { columns: 16, rows: 2 }, needs: 'hasSong', rows: () => DETAIL_ROWS - 2 },
  next: { least: { columns: 16, rows: 1 }, needs: 'hasSong' },
} satisfies Record<string, PaneKind>;

export type PaneName = keyof typeof PANE_KINDS;

export const PANE_NAMES = Object.keys(PANE_KINDS) as readonly PaneName[];

export function kindOf(name: PaneName): PaneKind {
  return PANE_KINDS[name];
}

export function isList(name: string): boolean {
  return PANE_NAMES.some((known) => known === name && kindOf(known).isList);
}
