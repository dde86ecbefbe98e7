import type { PlacedPane } from '../../../model/layout/tree.ts';
import { across, contains, pane, placeLayout, windowLayout } from '../../../model/layout/tree.ts';
import { lastResult } from '../../../system/memoize.ts';
import type { Browser } from '../browsers.ts';
import { listIn } from '../browsers.ts';
import { cursorItem } from '../list.ts';
import type { CoverSlot } from '../pictures.ts';
import type { State } from '../state.ts';
import { bodyRect, listHeight, rectOf, roomFor, screenPanes } from './body.ts';

const MOST_SUGGESTIONS = 8;
const LARGEST_PREVIEW = 20;
const SMALLEST_PREVIEW = 5;

/** A browser's parent, active and preview columns; the outer ones drop out as the pane narrows. */
function inColumns(placed: PlacedPane, { columns, depth }: Browser): PlacedPane[] {
  const width = placed.columns;
  // Search results need the width, and would jump about while the query is typed.
  const hasPreview = columns.length > depth + 1 && (placed.pane !== 'search' || depth > 0);
  const room = width >= 110 ? 3 : width >= 60 ? 2 : 1;
  const last = hasPreview && room > 1 ? depth + 1 : depth;
  const first = Math.max(0, last - room + 1);
  const shares = [[], [0.36], [0.22, 0.3]][last - first] ?? [];
  const layout = across([
    ...shares.map((share) => pane(placed.pane, Math.floor(width * share))),
    pane(placed.pane),
  ]);
  return placeLayout(layout, placed).map((column, offset) => ({ ...column, column: first + offset }));
}

function listsAndOthers(state: State): PlacedPane[] {
  return screenPanes(state).flatMap((placed) => {
    const browser = state.browsers[placed.pane];
    return browser ? inColumns(placed, browser) : placed;
  });
}

/** The lower right corner of the Library's last column, when that lists songs. */
function previewSlot(state: State): CoverSlot | undefined {
  const placed = listsAndOthers(state).findLast(({ pane }) => pane === 'library');
  const list = placed && listIn(state, placed);
  // One song stands for its album, so that moving within it asks for nothing.
  const item = list && (list.source.view === 'tracks' ? list.items[0] : cursorItem(list));
  if (!placed || item?.kind !== 'song') return undefined;
  const side = Math.min(
    LARGEST_PREVIEW,
    listHeight(state, 'library') >> 1,
    Math.floor(placed.columns * 0.18),
  );
  if (side < SMALLEST_PREVIEW || placed.columns < 44) return undefined;
  const [x, y] = [placed.x + placed.columns - 1 - 2 * side, placed.y + placed.rows - side];
  return { x, y, columns: 2 * side, rows: side, track: item.track };
}

/** Where a cover belongs now, and whose. */
export function coverSlot(state: State): CoverSlot | undefined {
  if (!state.showsCovers || state.overlay) return undefined;
  const rect = roomFor(state, 'cover');
  if (rect) return state.current && { ...rect, track: state.current };
  return rectOf(state, 'library') && previewSlot(state);
}

function withPreviewCover(state: State, panes: readonly PlacedPane[]): readonly PlacedPane[] {
  // While a cover loads, the one before it says whether to keep room, so that rows do not jump about.
  const slot = state.cover && !state.cover.absence && !roomFor(state, 'cover') && coverSlot(state);
  if (!slot) return panes;
  const { x, y, columns, rows } = slot;
  const narrowed = panes.map((placed) => {
    const reachesIt = contains(placed, x, y) && placed.y + (listIn(state, placed)?.shown.length ?? 0) >= y;
    return reachesIt ? { ...placed, covered: placed.x + placed.columns - x } : placed;
  });
  return [...narrowed, { pane: 'cover', x, y, columns, rows }];
}

function bodyPanes(state: State): readonly PlacedPane[] {
  const { overlay, connection, status, size } = state;
  if (overlay) return [{ ...bodyRect(size), pane: 'overlay' }];
  if (connection.phase === 'down' && !status) return [{ ...bodyRect(size), pane: 'unreachable' }];
  return withPreviewCover(state, listsAndOthers(state));
}

export function suggestionRows(state: State): number {
  const { prompt } = state;
  return Math.min(
    MOST_SUGGESTIONS,
    listHeight(state),
    prompt?.suggestions.length || (prompt?.problem ? 1 : 0),
  );
}

const windowPanes = lastResult((size: State['size'], suggestions: number) =>
  placeLayout(windowLayout(size, suggestions), { x: 0, y: 0, ...size }),
);

/** Every pane in the window, the lowest first. Drawing and the mouse both go by this. */
export function placedPanes(state: State): PlacedPane[] {
  return windowPanes(state.size, suggestionRows(state)).flatMap((part) =>
    part.pane === 'body'
      ? // Suggestions cut the body short without moving what is in it.
        bodyPanes(state)
          .map((placed) => ({ ...placed, rows: Math.min(placed.rows, part.y + part.rows - placed.y) }))
          .filter(({ rows }) => rows > 0)
      : part,
  );
}
