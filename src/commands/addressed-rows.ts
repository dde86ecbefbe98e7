import { trackLabels } from '../model/albums/albums.ts';
import type { Item } from '../model/items.ts';
import { selectSongs } from '../model/search/select.ts';
import { UNLOADED } from '../model/track.ts';
import { filterItems } from '../store/ui/filter.ts';
import { cursorItem, type List } from '../store/ui/list.ts';
import { UsageError } from '../system/usage-error.ts';
import { count } from '../text/wording.ts';
import type { Address, Place } from './address.ts';
import type { Context } from './command.ts';
import { editorOnScreen, listOnScreen } from './targets.ts';

const MANY_ROWS = 10_000;

/** An album's # column holds track numbers, which may have gaps. Undefined where rows are simply counted. */
function ownNumbers({ source, items }: List): number[] | undefined {
  if (source.view !== 'tracks') return undefined;
  const labels = trackLabels(items.filter((item) => item.kind === 'song'));
  const numbers = items.map((item) => (item.kind === 'song' && labels.get(item)) || '');
  const ascend = numbers.every(
    (text, at) => /^\d+$/.test(text) && Number(text) > Number(numbers[at - 1] ?? 0),
  );
  return ascend ? numbers.map(Number) : undefined;
}

/** Where a place is among the list's items, those that the filter hides included. */
export function indexAt(list: List, { base, offset }: Place): number {
  const { items } = list;
  const numbers = ownNumbers(list);
  const cursor = (): number => (list.shown === items ? list.cursor : items.indexOf(cursorItem(list) as Item));
  const start =
    base === '$' ? items.length - 1 : base === '.' ? cursor() : (numbers?.indexOf(base) ?? base - 1);
  if (start < 0) throw new Error(base === '.' ? 'The cursor is on no row' : `There is no row ${base} here`);
  const index = start + offset;
  if (index >= 0 && index < items.length) return index;
  if (index < 0) throw new Error(`"${base}${offset}" is before the first row`);
  throw new Error(`There is no row ${index + 1}: the list has ${count(items.length, 'row')}`);
}

function rowsInSpans(list: List, { spans, text }: Address): readonly Item[] {
  const { items, shown } = list;
  if (items.length === 0) throw new Error('This list has no rows');
  if (spans.length === 0) return shown;
  const named = new Uint8Array(items.length);
  for (const { from, to } of spans) {
    const [first, last] = [indexAt(list, from), indexAt(list, to)];
    if (first > last) throw new UsageError(`"${text}" runs backwards, from row ${first + 1} to ${last + 1}`);
    named.fill(1, first, last + 1);
  }
  const rows = items.filter((_, index) => named[index]);
  if (shown === items) return rows;
  const visible = new Set(shown);
  return rows.filter((row) => visible.has(row));
}

/** Songs come in the order of the query's `sort:`. Other rows match as they would the filter. */
async function matching(context: Context, query: string, rows: readonly Item[]): Promise<readonly Item[]> {
  const songs = rows.filter((row) => row.kind === 'song');
  const others = songs.length === rows.length ? [] : rows.filter((row) => row.kind !== 'song');
  const found = await selectSongs(context, query, songs);
  return others.length > 0 ? filterItems(others, query).concat(found) : found;
}

/**
 * The rows that an address names in the list on screen, less those that the filter hides. Songs have been read
 * by then. Rejects if there are none.
 */
export async function addressedRows(context: Context, address: Address): Promise<readonly Item[]> {
  const { source } = listOnScreen(context);
  const editor = editorOnScreen(context);
  const current = (): List => {
    const list = listOnScreen(context);
    if (list.source.id !== source.id) throw new Error('Another list is on screen now, so that was not done');
    return list;
  };
  if (editor === context.queue) await context.queue.known();
  // A filter may yet show rows whose tags have not been read.
  if (current().filter) await editor?.complete();
  let rows = rowsInSpans(current(), address);
  if (rows.length === 0) throw new Error(`The filter hides every row of "${address.text}"`);
  if (rows.some((row) => row.kind === 'song' && row.track === UNLOADED)) await editor?.complete();
  if (address.query) {
    const { text, inverse } = address.query;
    const found = await matching(context, text, rows);
    const spared = new Set(inverse ? found : []);
    rows = inverse ? rows.filter((row) => !spared.has(row)) : found;
    if (rows.length === 0) throw new Error(`${inverse ? 'Every row' : 'No row'} matches "${text}"`);
  }
  // The command's own work on so many rows gets a turn to itself.
  if (rows.length > MANY_ROWS) await new Promise(setImmediate);
  current();
  return rows;
}
