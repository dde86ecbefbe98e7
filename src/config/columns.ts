import type { Format } from '../text/format.ts';

/** The queue has these by default, in this order. */
export const BUILT_IN_COLUMNS = ['position', 'artist', 'title', 'album', 'rating', 'time'] as const;
export type BuiltInColumn = (typeof BUILT_IN_COLUMNS)[number];

export interface CustomColumn {
  readonly title: string;
  readonly format: Format;
  /** In cells; without it the column shares what is left. */
  readonly width?: number | undefined;
  readonly align?: 'left' | 'right' | undefined;
}

export type ColumnSetting = BuiltInColumn | CustomColumn;
