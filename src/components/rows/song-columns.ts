import {
  BUILT_IN_COLUMNS,
  type BuiltInColumn,
  type ColumnSetting,
  type CustomColumn,
} from '../../config/settings.ts';
import type { Role } from '../../config/theme.ts';
import type { Item, SongItem } from '../../store/model/items.ts';
import { artistOf, baseName, type Track, tagText, titleOf } from '../../store/model/track.ts';
import type { List } from '../../store/ui/list.ts';
import type { State } from '../../store/ui/state.ts';
import { clock } from '../../text/duration.ts';
import { stars } from '../../text/stars.ts';
import { formatSong } from './song-fields.ts';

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

type Rated = Pick<State, 'ratings'>;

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
  text: ({ track, missing }) => (missing ? `(missing) ${track.title ?? track.file}` : titleOf(track) || '…'),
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

const FILE_NAME: SongColumn = {
  ...TITLE,
  title: 'File',
  text: (song, position) =>
    song.missing || song.range || /^[a-z]+:/.test(song.track.file)
      ? TITLE.text(song, position)
      : baseName(song.track.file),
};

function ratingColumn({ ratings }: Rated, from: number): SongColumn[] {
  if (ratings.size === 0) return [];
  const text = ({ track }: SongItem): string => stars(ratings.get(track.file) ?? 0);
  return [{ title: 'Rating', role: 'accent', cells: 6, from, text }];
}

const ratedLists = new WeakMap<readonly Item[], { ratings: State['ratings']; rated: boolean }>();

/** A narrow column spares the room for stars unless one of its own songs has some. */
function ownRatingColumn(items: readonly Item[], state: Rated): SongColumn[] {
  const { ratings } = state;
  let known = ratedLists.get(items);
  if (known?.ratings !== ratings) {
    known = { ratings, rated: items.some((item) => item.kind === 'song' && ratings.has(item.track.file)) };
    ratedLists.set(items, known);
  }
  return known.rated ? ratingColumn(state, 44) : [];
}

const albumLayouts = new WeakMap<readonly Item[], SongColumn[]>();

/** Discs and artists take up room only on an album where they tell its tracks apart. */
function albumColumns(items: readonly Item[]): SongColumn[] {
  const known = albumLayouts.get(items);
  if (known) return known;
  const tracks = items.flatMap((item) => (item.kind === 'song' ? [item.track] : []));
  const hasDiscs = new Set(tracks.map((track) => ordinal(track.common.Disc?.[0]))).size > 1;
  const hasGuests = tracks.some((track) => artistOf(track) !== tagText(tracks[0] ?? track, 'AlbumArtist'));
  const numberOf = ({ number, common }: Track): string => {
    const [disc, place] = [hasDiscs ? ordinal(common.Disc?.[0]) : '', ordinal(number)];
    return disc && place ? `${disc}-${place.padStart(2, '0')}` : place;
  };
  const cells = tracks.reduce((most, track) => Math.max(most, numberOf(track).length), 0);
  const columns: SongColumn[] = [
    ...(cells > 0
      ? [
          {
            ...positionColumn(0),
            cells: Math.max(2, cells),
            from: 20,
            text: ({ track }: SongItem) => numberOf(track),
          },
        ]
      : []),
    TITLE,
    ...(hasGuests ? [{ ...ARTIST, role: 'muted' as const, from: 40 }] : []),
  ];
  albumLayouts.set(items, columns);
  return columns;
}

/** The number in `03` or `3/12`. */
function ordinal(tag = ''): string {
  return /^0*(\d+)/.exec(tag)?.[1] ?? '';
}

/** It shows once the columns before it, and the title, have some room. */
function customColumn({ title, format, width, align }: CustomColumn, index: number): SongColumn {
  return {
    title,
    role: format.fields.includes('title') ? 'text' : 'muted',
    ...(align === 'right' && { align }),
    ...(width ? { cells: width } : { share: format.fields.includes('title') ? 4.5 : 3 }),
    from: (width ?? 0) + (format.fields.includes('title') ? 0 : 12 * index),
    text: ({ track }) => formatSong(format, track),
  };
}

function chosenColumns(chosen: readonly ColumnSetting[], rows: number, state: Rated): SongColumn[] {
  const builtIn: Record<BuiltInColumn, SongColumn | SongColumn[]> = {
    position: positionColumn(rows),
    artist: ARTIST,
    title: TITLE,
    album: ALBUM,
    rating: ratingColumn(state, 74),
    time: TIME,
  };
  return chosen.flatMap((column, index) =>
    typeof column === 'string' ? builtIn[column] : customColumn(column, index),
  );
}

export function songColumns(
  { source, items }: List,
  state: Rated,
  queueColumns: readonly ColumnSetting[] = BUILT_IN_COLUMNS,
): SongColumn[] {
  if (source.view === 'tracks') return [...albumColumns(items), ...ownRatingColumn(items, state), TIME];
  if (source.view === 'files')
    return [
      FILE_NAME,
      { ...TITLE, role: 'muted', share: 3, from: 70, text: ({ track }) => track.title ?? '' },
      ...ownRatingColumn(items, state),
      TIME,
    ];
  if (source.id === 'queue') return chosenColumns(queueColumns, items.length, state);
  const columns = BUILT_IN_COLUMNS.filter((name) => name !== 'position' || source.playlist !== undefined);
  return chosenColumns(columns, items.length, state);
}

export function sizeColumns(columns: readonly SongColumn[], width: number): SizedColumn[] {
  const shown = columns.filter((column) => width >= column.from);
  // Widths from the config file may add up to more than the window has.
  const needed = (): number => shown.reduce((sum, { cells = 1 }) => sum + cells + GAP.length, -GAP.length);
  while (shown.length > 1 && needed() > width) shown.pop();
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
