import type { Role } from '../../config/theme.ts';
import { type AlbumRun, runAround } from '../../model/albums/runs.ts';
import { Entry } from '../../model/entry.ts';
import { type GroupItem, type Item, isLost, type LineItem, type SongItem } from '../../model/items.ts';
import { isSelected, type List } from '../../store/ui/list.ts';
import { isUnderHeader, linesFromTop } from '../../store/ui/list-lines.ts';
import type { State } from '../../store/ui/state.ts';
import { clamp } from '../../system/clamp.ts';
import { paint } from '../../terminal/style.ts';
import { clean } from '../../text/clean.ts';
import { cut, fit } from '../../text/fit.ts';
import { cellWidth } from '../../text/width.ts';
import type { Look } from '../hooks.ts';
import type { Span } from '../spans.ts';
import { headerSpans } from './album-header.ts';
import { paintHighlighted } from './highlighted-row.ts';
import {
  columnsBetweenHeaders,
  columnsUnderHeader,
  GAP,
  type RowPlace,
  type SizedColumn,
  sizeColumns,
  songColumns,
} from './song-columns.ts';

/** What a row shows beside its own song. */
export interface RowMarks extends Pick<State, 'pendingAttributes' | 'upNext' | 'ratings' | 'counts'> {
  readonly playState: keyof typeof STATE_SYMBOLS;
  readonly playingId: number | undefined;
  readonly playingFile: string | undefined;
}

export function rowMarksOf({ pendingAttributes, upNext, ratings, counts, status, current }: State): RowMarks {
  const playState = status?.state ?? 'stop';
  return {
    pendingAttributes,
    upNext,
    ratings,
    counts,
    playState,
    playingId: status?.songId,
    playingFile: current?.file,
  };
}

interface RowsView extends Look {
  readonly marks: RowMarks;
  /** While an address is typed, its rows show in place of the selection. */
  readonly hits?: ReadonlySet<Item> | undefined;
}

export type ColumnRole = 'active' | 'parent' | 'preview';

/** A blank, the selection mark, the playing mark and a blank. */
const GUTTER = 4;
const MARGIN = 1;

function cell(text: string, width: number, align?: 'right'): string {
  return fit(clean(text), width, align);
}

function songSpans(song: SongItem, row: Omit<RowPlace, 'cells'>, columns: readonly SizedColumn[]): Span[] {
  const spans: Span[] = [];
  let borrowed = 0;
  for (const [index, { role, cells: own, align, isWhole, text: textOf }] of [
    ...columns.entries(),
  ].reverse()) {
    const text = textOf(song, { ...row, cells: own - borrowed });
    const lender = columns[index - 1]?.cells ?? 0;
    const cells = own - borrowed + (isWhole ? clamp(text.length - own, 0, lender) : 0);
    borrowed = Math.max(0, cells - own);
    spans.unshift([isLost(song) ? 'error' : role, (index > 0 ? GAP : '') + cell(text, cells, align)]);
  }
  return spans;
}

function groupSpans({ type, label, detail = '' }: GroupItem, width: number): Span[] {
  const room = Math.max(Math.floor(width / 2), width - cellWidth(clean(label))) - GAP.length;
  const shown = detail && width >= 20 ? GAP + cut(clean(detail), room) : '';
  return [
    [type === 'work' ? 'heading' : 'text', cell(label, width - cellWidth(shown))],
    ['muted', shown],
  ];
}

const KINDS: Partial<Record<GroupItem['type'], string>> = { artist: 'Artist: ', album: 'Album: ' };

/** Among the songs of a search, a group says what it is, and its detail stays near its name. */
function foundGroupSpans({ type, label, detail = '' }: GroupItem, width: number): Span[] {
  const kind = cut(KINDS[type] ?? '', width);
  const name = cut(clean(label), width - cellWidth(kind));
  const room = width - cellWidth(kind) - cellWidth(name);
  return [
    ['accent', kind],
    [kind ? 'heading' : 'muted', name],
    ['muted', cell(room > 6 ? GAP + detail : '', room)],
  ];
}

const labelWidths = new WeakMap<readonly Item[], number>();

function labelWidthOf(items: readonly Item[]): number {
  const width =
    labelWidths.get(items) ??
    items.reduce(
      (most, item) =>
        item.kind === 'line' && !item.heading ? Math.max(most, cellWidth(clean(item.label))) : most,
      0,
    );
  labelWidths.set(items, width);
  return width;
}

/** A command line that has no room gives up its arguments, then its place. Any other note is cut. */
function narrowNote(note: string, width: number, detailWidth: number): string {
  if (!note || width < 50) return '';
  const room = width - detailWidth - 1;
  if (!note.startsWith(':')) return ` ${cut(clean(note), Math.max(11, room))}`;
  return [note, note.replace(/ .*/, '')].find((text) => cellWidth(clean(text)) <= room) ?? '';
}

function lineSpans({ label, detail, note = '', heading }: LineItem, list: List, width: number): Span[] {
  if (heading || detail === undefined) return [[heading ? 'heading' : 'text', cell(label, width)]];
  const labelWidth =
    Math.min(labelWidthOf(list.items), Math.floor(width / 2.5), width < 100 ? 16 : 40) + GAP.length;
  const rest = Math.max(0, width - labelWidth);
  const isWide = rest >= 90;
  const shown = isWide ? note : narrowNote(note, rest, cellWidth(clean(detail)));
  const noteWidth = shown && isWide ? rest - 60 : cellWidth(clean(shown));
  return [
    ['accent', cell(cell(label, labelWidth - GAP.length), Math.min(width, labelWidth))],
    ['text', cell(detail, rest - noteWidth)],
    ['muted', cell(shown, noteWidth)],
  ];
}

function columnsOf(
  list: List,
  width: number,
  { marks, settings }: RowsView,
  album?: Pick<AlbumRun, 'hasGuests'>,
): SizedColumn[] {
  const columns = songColumns(list, marks, settings.queueColumns);
  const inner = width - GUTTER - MARGIN;
  if (!list.hasHeaders) return sizeColumns(columns, inner);
  return sizeColumns(
    album ? columnsUnderHeader(columns, album.hasGuests) : columnsBetweenHeaders(columns),
    inner,
  );
}

/** Those of the top row. */
export function columnTitles(list: List, width: number, view: RowsView): string {
  return (
    ' '.repeat(GUTTER) +
    columnsOf(list, width, view, isUnderHeader(list, list.top) ? { hasGuests: false } : undefined)
      .map(({ title, cells, align }) => fit(title, cells, align))
      .join(GAP)
  );
}

function isCurrent({ marks }: RowsView, item: Item, inQueue: boolean): boolean {
  if (item.kind !== 'song') return false;
  if (!inQueue) return marks.playState !== 'stop' && item.track.file === marks.playingFile;
  return item instanceof Entry && item.id !== undefined && item.id === marks.playingId;
}

export const STATE_SYMBOLS = { play: '▶', pause: '‖', stop: '■' } as const;

const CIRCLED_ONE = 0x2460;
const CIRCLED_NUMBERS = 20;

function queueBadge({ marks }: RowsView, item: Item): string {
  if (!(item instanceof Entry) || (marks.pendingAttributes.get(item) ?? item).priority === 0) return ' ';
  const place = marks.upNext.slice(0, CIRCLED_NUMBERS).indexOf(item);
  return place >= 0 ? String.fromCodePoint(CIRCLED_ONE + place) : '↑';
}

interface PaintedAlbum extends AlbumRun {
  readonly header: string;
  readonly columns: readonly SizedColumn[];
}

/** What is in view, good for as long as nothing but the cursor and the top row change. */
export interface PaintedRows {
  /** By their index. */
  readonly rows: Map<number, string>;
  albums: PaintedAlbum[];
}

function paintAlbum(view: RowsView, list: List, index: number, width: number): PaintedAlbum {
  const run = runAround(list.shown, index);
  const inner = width - GUTTER - MARGIN;
  const spans: Span[] =
    inner > 0
      ? [['text', ' '.repeat(GUTTER)], ...headerSpans(run, inner), ['text', ' ']]
      : [['text', ' '.repeat(width)]];
  const header = spans
    .map(([role, text]) => paint(view.theme[view.settings.lean ? 'text' : role], text))
    .join('');
  return { ...run, header, columns: columnsOf(list, width, view, run) };
}

/** The visible lines of a list, each exactly `width` cells. `painted` is left holding all but the cursor's. */
export function listRows(
  view: RowsView,
  list: List,
  part: ColumnRole,
  width: number,
  height: number,
  painted: PaintedRows,
): string[] {
  const { theme, marks } = view;
  const { lean } = view.settings;
  const inQueue = list.source.id === 'queue';
  const columns = columnsOf(list, width, view);
  const inner = Math.max(0, width - GUTTER - MARGIN);
  const searched = list.source.highlight !== undefined;
  let position = -1;
  const albumAt = (index: number): PaintedAlbum | undefined => {
    if (!isUnderHeader(list, index)) return undefined;
    const known = painted.albums.find(({ first, last }) => first <= index && index <= last);
    if (known) return known;
    const album = paintAlbum(view, list, index, width);
    painted.albums.push(album);
    return album;
  };
  const paintRow = (item: Item, index: number): string => {
    const album = albumAt(index);
    position = list.shown === list.items ? index : list.items.indexOf(item, position + 1);
    const selected = view.hits?.has(item) ?? isSelected(list, index);
    const current = isCurrent(view, item, inQueue);
    const onCursor = index === list.cursor;
    const badge = current
      ? STATE_SYMBOLS[marks.playState]
      : onCursor && part === 'parent'
        ? '›'
        : queueBadge(view, item);
    const body =
      item.kind === 'song'
        ? songSpans(
            item,
            { position, above: list.shown[index - 1], albumArtist: album?.artist },
            album?.columns ?? columns,
          )
        : item.kind === 'group'
          ? (searched ? foundGroupSpans : groupSpans)(item, inner)
          : lineSpans(item, list, inner);
    const spans: Span[] = [
      ['accent', `${lean && onCursor && part === 'active' ? '>' : ' '}${selected ? '▌' : ' '}${badge} `],
      ...body,
      ['text', ' '],
    ];
    const plain = (): string => fit(spans.map(([, text]) => text).join(''), width);
    const whole: Role | undefined =
      onCursor && part === 'active' && !lean
        ? 'cursor'
        : selected
          ? 'marked'
          : current
            ? 'playing'
            : onCursor && part === 'parent'
              ? 'trail'
              : undefined;
    if (searched && inner > 0) return paintHighlighted(theme, spans, whole, list.source);
    if (whole || lean || inner === 0) return paint(theme[whole ?? 'text'], plain());
    return spans.map(([role, text]) => paint(theme[role], text)).join('');
  };
  const end = list.top + height;
  for (const index of painted.rows.keys()) if (index < list.top || index >= end) painted.rows.delete(index);
  painted.albums = painted.albums.filter(({ first, last }) => last >= list.top && first < end);
  return linesFromTop(list, height).flatMap(({ index, isHeader }) => {
    const item = list.shown[index];
    if (!item) return [];
    if (isHeader) return albumAt(index)?.header ?? '';
    if (index === list.cursor || list.anchor !== undefined) return paintRow(item, index);
    const line = painted.rows.get(index) ?? paintRow(item, index);
    painted.rows.set(index, line);
    return line;
  });
}
