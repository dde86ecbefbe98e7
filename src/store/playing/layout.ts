import { columnSlots, layoutFor } from '../layout.ts';
import { cursorItem } from '../list.ts';
import type { State } from '../state.ts';
import { albumKey, type Track } from '../track.ts';

/** Cells, counted from the top left of the space between header and status bar. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly columns: number;
  readonly rows: number;
}

export interface PlayingLayout {
  readonly cover: Area | undefined;
  readonly details: Area;
  readonly next: Area;
  readonly lyrics: Area;
}

export interface CoverSlot extends Area {
  readonly track: Track;
}

/** The outcome of looking for a song's cover. */
export interface Cover {
  readonly slot: CoverSlot;
  /** Its rows as text; none if it is a graphic, which the terminal lays over blank cells. */
  readonly lines?: readonly string[];
  /** Why there is no picture. */
  readonly absence?: string;
}

const DETAIL_ROWS = 7;
const LARGEST_COVER = 40;
const LARGEST_PREVIEW = 20;
const SMALLEST_COVER = 5;
const WIDEST_TEXT = 76;

/** A cell is about twice as high as it is wide. */
function square(x: number, y: number, rows: number): Area {
  return { x, y, columns: 2 * rows, rows };
}

/** The cover on the left and text on the right. In a tall window the details go under the cover. */
export function playingLayout({ size, showsCovers }: State): PlayingLayout {
  const { listHeight, heading } = layoutFor(size);
  const height = listHeight + Number(heading);
  const margin = height >= 14 ? 1 : 0;
  const tall = showsCovers && height >= 32 && size.columns >= 100;
  const room = height - 2 * margin - (tall ? DETAIL_ROWS + 1 : 0);
  const side = Math.min(LARGEST_COVER, room, Math.floor(size.columns * 0.21));
  const hasCover = showsCovers && side >= SMALLEST_COVER && size.columns >= 56;
  const indent = hasCover ? 2 * side + (size.columns >= 100 ? 6 : 3) : 0;
  const columns = Math.max(1, Math.min(WIDEST_TEXT, size.columns - indent - (size.columns >= 40 ? 4 : 2)));
  const left = (size.columns - indent - columns) >> 1;
  const top = margin + (tall ? (room - side) >> 1 : 0);
  const bottom = height - top;
  const text = (y: number, rows: number): Area => ({
    x: left + indent,
    y,
    columns,
    rows: Math.max(0, Math.min(rows, bottom - y)),
  });
  const details = tall
    ? { x: left, y: top + side + 1, columns: 2 * side, rows: DETAIL_ROWS }
    : text(top, height >= 24 ? DETAIL_ROWS : DETAIL_ROWS - 2);
  const next = text(tall ? top : top + details.rows + 1, height >= 32 ? 5 : height >= 24 ? 3 : 1);
  const lyrics = text(next.y + next.rows + 1, height);
  return { cover: hasCover ? square(left, top, side) : undefined, details, next, lyrics };
}

/** The lower right corner of the Library's last column, when that lists songs. */
function previewSlot(state: State): CoverSlot | undefined {
  const pane = state.panes.library;
  const column = pane && columnSlots(state, pane).at(-1);
  const list = column && pane.columns[column.index];
  // One song stands for its album, so that moving within it asks for nothing.
  const item = list && (list.source.view === 'tracks' ? list.items[0] : cursorItem(list));
  if (!column || item?.kind !== 'song') return undefined;
  const { listHeight, heading } = layoutFor(state.size);
  const side = Math.min(LARGEST_PREVIEW, listHeight >> 1, Math.floor(column.width * 0.18));
  if (side < SMALLEST_COVER || column.width < 44) return undefined;
  const corner = square(state.size.columns - 1 - 2 * side, listHeight + Number(heading) - side, side);
  return { ...corner, track: item.track };
}

/** Where a cover belongs now, and whose. */
export function coverSlot(state: State): CoverSlot | undefined {
  if (!state.showsCovers || state.overlay) return undefined;
  if (state.screen === 'library') return previewSlot(state);
  const area = state.screen === 'playing' && playingLayout(state).cover;
  return area && state.current ? { ...area, track: state.current } : undefined;
}

/** The cover to show in a slot. That of the same album stays until the song's own is known. */
export function coverIn({ cover }: State, slot: CoverSlot): Cover | undefined {
  return cover?.slot.rows === slot.rows && albumKey(cover.slot.track) === albumKey(slot.track)
    ? cover
    : undefined;
}
