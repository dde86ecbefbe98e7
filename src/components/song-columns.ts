import type { SongItem } from '../store/items.ts';
import { artistOf, tagText, titleOf } from '../store/track.ts';
import { clock } from '../text/duration.ts';
import type { Role } from './theme.ts';

export interface SongColumn {
  readonly title: string;
  readonly role: Role;
  readonly align?: 'right';
  /** Cells; without it the column takes its `share` of what is left. */
  readonly cells?: number;
  readonly share?: number;
  /** The column drops out of a list narrower than this. */
  readonly from: number;
  text(song: SongItem, position: number): string;
}

export interface SizedColumn extends SongColumn {
  readonly cells: number;
}

export const GAP = '  ';

const ARTIST: SongColumn = {
  title: 'Artist',
  role: 'text',
  share: 3,
  from: 44,
  text: ({ track }) => artistOf(track),
};
const TITLE: SongColumn = {
  title: 'Title',
  role: 'text',
  share: 4.5,
  from: 0,
  text: ({ track, missing }) => (missing ? `(missing) ${track.file}` : titleOf(track) || '…'),
};
const ALBUM: SongColumn = {
  title: 'Album',
  role: 'muted',
  share: 3,
  from: 68,
  text: ({ track }) => tagText(track, 'Album'),
};
const TIME: SongColumn = {
  title: 'Time',
  role: 'muted',
  align: 'right',
  cells: 7,
  from: 26,
  text: ({ track, range }) =>
    track.duration === undefined ? '' : `${range ? '~' : ''}${clock(track.duration)}`,
};

function positionColumn(rows: number): SongColumn {
  const cells = Math.max(2, String(rows).length);
  return {
    title: '#',
    role: 'muted',
    align: 'right',
    cells,
    from: 34,
    text: (_, position) => String(position + 1),
  };
}

export function songColumns(numbered: boolean, rows: number): SongColumn[] {
  return [...(numbered ? [positionColumn(rows)] : []), ARTIST, TITLE, ALBUM, TIME];
}

export function sizeColumns(columns: readonly SongColumn[], width: number): SizedColumn[] {
  const shown = columns.filter((column) => width >= column.from);
  let free = width - GAP.length * (shown.length - 1) - shown.reduce((sum, { cells = 0 }) => sum + cells, 0);
  let shares = shown.reduce((sum, { share = 0 }) => sum + share, 0);
  return shown.map((column) => {
    if (!column.share) return { ...column, cells: column.cells ?? 0 };
    const cells = Math.max(0, Math.round((free * column.share) / shares));
    free -= cells;
    shares -= column.share;
    return { ...column, cells };
  });
}
