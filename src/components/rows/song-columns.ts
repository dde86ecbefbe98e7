import {
  BUILT_IN_COLUMNS,
  type BuiltInColumn,
  type ColumnSetting,
  type CustomColumn,
} from '../../config/settings.ts';
import type { Role } from '../../config/theme.ts';
import { trackLabels } from '../../model/albums/albums.ts';
import { guestOf } from '../../model/albums/runs.ts';
import { movementOf, titleWithWork, workOf } from '../../model/albums/works.ts';
import { CHARTS } from '../../model/hierarchy.ts';
import { type Item, isLost, type SongItem } from '../../model/items.ts';
import type { StickerValues } from '../../model/query/fields.ts';
import { formatSong } from '../../model/song-fields.ts';
import { artistOf, baseName, type Track, tagText, titleOf } from '../../model/track.ts';
import type { List } from '../../store/ui/list.ts';
import type { State } from '../../store/ui/state.ts';
import { clean } from '../../text/clean.ts';
import { cut } from '../../text/fit.ts';
import { clock } from '../../text/time.ts';
import { cellWidth } from '../../text/width.ts';
import { stars } from '../../text/wording.ts';

export interface RowPlace {
  readonly position: number;
  readonly above: Item | undefined;
  readonly cells: number;
  /** Whom the header above the row names. */
  readonly albumArtist?: string | undefined;
}

export interface SongColumn {
  readonly title: string;
  readonly role: Role;
  readonly align?: 'right';
  /** Cells; without it the column takes its `share` of what is left. */
  readonly cells?: number;
  readonly share?: number;
  /** The column drops out of a list narrower than this. */
  readonly from: number;
  /** A longer text takes the room that it needs from the column before. */
  readonly isWhole?: boolean;
  /** An album's header says the same. */
  readonly isInHeader?: boolean;
  text(song: SongItem, row: RowPlace): string;
}

export interface SizedColumn extends SongColumn {
  readonly cells: number;
}

type Rated = Pick<State, 'ratings' | 'counts'>;

export const GAP = '  ';

const LEAST_OF_WORK = 12;

/** A work is named once. Where there is no room for it, it gives way to what tells its movements apart. */
function titleCell(track: Track, { above, cells }: RowPlace): string {
  const movement = movementOf(track);
  if (!movement) return titleOf(track);
  if (workOf(above) === movement.work) return `  ${movement.name}`;
  const whole = titleWithWork(track) ?? titleOf(track);
  if (cellWidth(clean(whole)) <= cells) return whole;
  const ending = `: ${movement.name}`;
  return cut(clean(movement.work), Math.max(LEAST_OF_WORK, cells - cellWidth(clean(ending)))) + ending;
}

const ARTIST: SongColumn = {
  title: 'Artist',
  role: 'text',
  share: 3,
  from: 44,
  isInHeader: true,
  text: ({ track }) => artistOf(track),
};
const TITLE: SongColumn = {
  title: 'Title',
  role: 'text',
  share: 4.5,
  from: 0,
  text: (song, row) =>
    isLost(song) ? `(missing) ${song.track.title ?? song.track.file}` : titleCell(song.track, row) || '…',
};
const ALBUM: SongColumn = {
  title: 'Album',
  role: 'muted',
  share: 3,
  from: 68,
  isInHeader: true,
  text: ({ track }) => tagText(track, 'Album'),
};
const TIME: SongColumn = {
  title: 'Time',
  role: 'muted',
  align: 'right',
  cells: 7,
  isWhole: true,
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
    text: (_, { position }) => String(position + 1),
  };
}

const FILE_NAME: SongColumn = {
  ...TITLE,
  title: 'File',
  text: (song, row) =>
    song.missing || song.range || /^[a-z]+:/.test(song.track.file)
      ? TITLE.text(song, row)
      : baseName(song.track.file),
};

function ratingColumn({ ratings }: Rated, from: number): SongColumn[] {
  if (ratings.size === 0) return [];
  const text = ({ track }: SongItem): string => stars(ratings.get(track.file) ?? 0);
  return [{ title: 'Rating', role: 'accent', cells: 6, from, text }];
}

function countColumn(title: string, counts: StickerValues | undefined): SongColumn {
  const text = ({ track }: SongItem): string => `${counts?.get(track.file) ?? ''}`;
  return { title, role: 'muted', align: 'right', cells: 5, from: 40, text };
}

/** A day, which unlike an age stays true while the row is not painted again. */
function playedColumn(times: StickerValues | undefined): SongColumn {
  const text = ({ track }: SongItem): string => {
    const date = new Date((times?.get(track.file) ?? Number.NaN) * 1000);
    if (Number.isNaN(date.getTime())) return '';
    return [date.getFullYear(), date.getMonth() + 1, date.getDate()]
      .map((part) => `${part}`.padStart(2, '0'))
      .join('-');
  };
  return { title: 'Played', role: 'muted', cells: 10, from: 52, text };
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
  const songs = items.filter((item) => item.kind === 'song');
  const hasGuests = songs.some(
    ({ track }) => artistOf(track) !== tagText(songs[0]?.track ?? track, 'AlbumArtist'),
  );
  const labels = trackLabels(songs);
  const cells = [...labels.values()].reduce((most, { length }) => Math.max(most, length), 0);
  const columns: SongColumn[] = [
    ...(cells > 0
      ? [
          {
            ...positionColumn(0),
            cells: Math.max(2, cells),
            from: 20,
            text: (song: SongItem) => labels.get(song) ?? '',
          },
        ]
      : []),
    TITLE,
    ...(hasGuests ? [{ ...ARTIST, role: 'muted' as const, from: 40 }] : []),
  ];
  albumLayouts.set(items, columns);
  return columns;
}

const HEADER_FIELDS = new Set(['album', 'albumartist', 'date', 'year']);

/** It shows once the columns before it, and the title, have some room. */
function customColumn({ title, format, width, align }: CustomColumn, index: number): SongColumn {
  return {
    title,
    role: format.fields.includes('title') ? 'text' : 'muted',
    ...(align === 'right' && { align }),
    ...(width ? { cells: width } : { share: format.fields.includes('title') ? 4.5 : 3 }),
    from: (width ?? 0) + (format.fields.includes('title') ? 0 : 12 * index),
    isInHeader: format.fields.length > 0 && format.fields.every((field) => HEADER_FIELDS.has(field)),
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
    plays: countColumn('Plays', state.counts.playCount),
    played: playedColumn(state.counts.lastPlayed),
    skips: countColumn('Skips', state.counts.skipCount),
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
  const chart = CHARTS.find(({ id }) => id === source.id);
  if (chart) return chosenColumns(['artist', 'title', 'album', chart.column, 'time'], items.length, state);
  const columns = BUILT_IN_COLUMNS.filter((name) => name !== 'position' || source.playlist !== undefined);
  return chosenColumns(columns, items.length, state);
}

const GUESTS: SongColumn = {
  ...ARTIST,
  role: 'muted',
  from: 30,
  text: ({ track }, { albumArtist = '' }) => guestOf(track, albumArtist),
};

/** What is left of the columns below an album's header. Artists other than the album's follow the title. */
export function columnsUnderHeader(columns: readonly SongColumn[], hasGuests: boolean): SongColumn[] {
  const kept = columns.filter(({ isInHeader }) => !isInHeader);
  if (!hasGuests || !columns.includes(ARTIST)) return kept;
  return kept.toSpliced(kept.findLastIndex(({ share }) => share) + 1 || kept.length, 0, GUESTS);
}

/** Even in a narrow list a song by itself keeps its artist, or it would seem to be of the album above. */
export function columnsBetweenHeaders(columns: readonly SongColumn[]): SongColumn[] {
  return columns.map((column) => (column === ARTIST ? { ...ARTIST, from: 16 } : column));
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
