import type { Format } from '../text/format.ts';

/** The queue has these by default, in this order. */
export const BUILT_IN_COLUMNS = ['position', 'artist', 'title', 'album', 'rating', 'time'] as const;
/** These are shown only if asked for, as their stickers must be read. */
export const COUNT_COLUMNS = ['plays', 'played', 'skips'] as const;
export const NAMED_COLUMNS = [...BUILT_IN_COLUMNS, ...COUNT_COLUMNS] as const;
export type BuiltInColumn = (typeof NAMED_COLUMNS)[number];

export interface CustomColumn {
  readonly title: string;
  readonly format: Format;
  /** In cells; without it the column shares what is left. */
  readonly width?: number | undefined;
  readonly align?: 'left' | 'right' | undefined;
}

export type ColumnSetting = BuiltInColumn | CustomColumn;
