import { UNKNOWN } from '../../model/entry.ts';
import { type Item, type ItemKey, keyOf, type Source } from '../../model/items.ts';
import type { Stickers } from '../../model/query/fields.ts';
import { stickersNamed } from '../../model/query/terms.ts';
import { clamp } from '../../system/clamp.ts';
import { type Sieve, type Sifted, sift, siftBy } from './filter.ts';
import { type Lined, topShowing } from './list-lines.ts';

/** The one model behind every list on screen. Cursor, marks and range follow items, not positions. */
export interface List extends Lined {
  readonly source: Source;
  /** Keys wait for a `loading` list; a `stale` one stays usable while it is read again. */
  readonly phase: 'loading' | 'stale' | 'ready';
  readonly problem?: string | undefined;
  readonly items: readonly Item[];
  /** Rises each time that the items are given anew. They may be the same objects, with more known of them. */
  readonly revision: number;
  /** As typed. */
  readonly filter: string;
  readonly sieve?: Sieve | undefined;
  /** The items that pass the filter. `cursor`, `anchor` and `top` index these. */
  readonly shown: readonly Item[];
  readonly cursor: number;
  readonly top: number;
  readonly marks: ReadonlySet<ItemKey>;
  /** Where the visual range began. */
  readonly anchor: number | undefined;
}

const NO_MARKS: ReadonlySet<ItemKey> = new Set();
const NEIGHBOURS_TRIED = 50;

export function newList(source: Source, items?: readonly Item[]): List {
  return {
    source,
    phase: items ? 'ready' : 'loading',
    items: items ?? [],
    revision: 0,
    filter: '',
    shown: items ?? [],
    cursor: 0,
    top: 0,
    hasHeaders: false,
    marks: NO_MARKS,
    anchor: undefined,
  };
}

export function cursorItem(list: List): Item | undefined {
  return list.shown[list.cursor];
}

function indexOfKey(items: readonly Item[], key: ItemKey): number {
  return typeof key === 'string' ? items.findIndex((item) => item.key === key) : items.indexOf(key);
}

/** Where the item at `index` went; if it is gone, where the next one that stayed went. */
function follow(before: readonly Item[], index: number, after: readonly Item[]): number {
  const item = before[index];
  // Rows without ids cannot be told apart.
  if (item === UNKNOWN) return clamp(index, 0, after.length - 1);
  if (item && after[index] && keyOf(after[index]) === keyOf(item)) return index;
  for (const neighbour of before.slice(index, index + NEIGHBOURS_TRIED)) {
    const found = neighbour === UNKNOWN ? -1 : indexOfKey(after, keyOf(neighbour));
    if (found >= 0) return found;
  }
  return clamp(index, 0, after.length - 1);
}

function withShown(list: List, { sieve, shown }: Sifted): List {
  const anchor = list.anchor === undefined ? undefined : follow(list.shown, list.anchor, shown);
  return { ...list, sieve, shown, anchor, cursor: follow(list.shown, list.cursor, shown) };
}

export function withItems(list: List, items: readonly Item[]): List {
  // Rows that are loaded anew are not those that a limit chose.
  const sieve = list.sieve && list.phase === 'loading' ? { ...list.sieve, chosen: undefined } : list.sieve;
  return withShown(
    { ...list, items, revision: list.revision + 1, phase: 'ready', problem: undefined },
    sift(items, sieve),
  );
}

/** Throws a `UsageError` for a bad filter. */
export function withFilter(list: List, filter: string, stickers: Stickers = {}, typing = false): List {
  const next = withShown({ ...withRangeMarked(list), filter }, siftBy(list.items, filter, stickers, typing));
  const kept = cursorItem(next) === cursorItem(list);
  return kept || filter === '' ? next : withCursor(next, 0);
}

export function withNewStickers(list: List, stickers: Stickers): List {
  const { sieve } = list;
  return sieve && stickersNamed(sieve.query).length > 0
    ? withShown(list, sift(list.items, { ...sieve, stickers }))
    : list;
}

export function withCursor(list: List, cursor: number): List {
  return { ...list, cursor: clamp(cursor, 0, list.shown.length - 1) };
}

/** Puts the cursor on an item, dropping a filter that hides it. */
export function withCursorOn(list: List, key: ItemKey): List {
  const index = indexOfKey(list.shown, key);
  if (index >= 0) return withCursor(list, index);
  return list.filter && indexOfKey(list.items, key) >= 0 ? withCursorOn(withFilter(list, ''), key) : list;
}

/** Only the queue and playlists have album headers. */
export function withHeaders(list: List, areOn: boolean): List {
  const hasHeaders = areOn && (list.source.id === 'queue' || list.source.playlist !== undefined);
  return hasHeaders === list.hasHeaders ? list : { ...list, hasHeaders };
}

/** Scrolls as little as shows the cursor; after a far jump, centres it. */
export function scrolled(list: List, height: number): List {
  const { cursor } = list;
  const far = cursor < list.top - height || cursor >= list.top + 2 * height;
  const wanted = far
    ? topShowing(list, cursor, Math.floor(height / 2) + 1)
    : clamp(list.top, topShowing(list, cursor, height), cursor);
  const top = clamp(wanted, 0, topShowing(list, list.shown.length - 1, height));
  return top === list.top ? list : { ...list, top };
}

export function isSelected(list: List, index: number): boolean {
  const { anchor, cursor, marks } = list;
  if (anchor !== undefined && index >= Math.min(anchor, cursor) && index <= Math.max(anchor, cursor))
    return true;
  const item = list.shown[index];
  return item !== undefined && marks.has(keyOf(item));
}

/** Marked rows and the visual range, less those that the filter hides. */
export function markedItems(list: List): Item[] {
  if (list.marks.size === 0 && list.anchor === undefined) return [];
  return list.shown.filter((_, index) => isSelected(list, index));
}

/** What an action applies to. */
export function selection(list: List): Item[] {
  const marked = markedItems(list);
  return marked.length > 0 ? marked : list.shown.slice(list.cursor, list.cursor + 1);
}

export function withMarks(list: List, items: readonly Item[], mode: 'add' | 'toggle'): List {
  const marks = new Set(list.marks);
  for (const key of items.map(keyOf)) if (mode === 'add' || !marks.delete(key)) marks.add(key);
  return { ...list, marks };
}

export function withRangeMarked(list: List): List {
  return list.anchor === undefined
    ? list
    : { ...withMarks(list, markedItems(list), 'add'), anchor: undefined };
}

export function withoutMarks(list: List): List {
  return { ...list, marks: NO_MARKS, anchor: undefined };
}
