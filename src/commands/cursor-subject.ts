import type { GroupItem, Item, SongItem } from '../model/items.ts';
import { songItem } from '../model/items.ts';
import { activeList } from '../store/ui/browsers.ts';
import { cursorItem } from '../store/ui/list.ts';
import { isInfo } from '../store/ui/views/info.ts';
import { count } from '../text/wording.ts';
import type { Context } from './command.ts';

/** Undefined without an address. */
export function addressedRow({ addressed }: Context): Item | undefined {
  if (addressed && addressed.length > 1)
    throw new Error(`That takes one row, and the address names ${count(addressed.length, 'row')}`);
  return addressed?.[0];
}

/** The addressed row, the one under the cursor, or the one whose info is open; on a screen with no list, the playing song. */
export function cursorSubject(context: Context): SongItem | GroupItem {
  const state = context.store.getState();
  const list = activeList(state);
  if (list && isInfo(list.source)) return list.source.subject;
  const item = addressedRow(context) ?? (list ? cursorItem(list) : state.current && songItem(state.current));
  if (!item || item.kind === 'line') throw new Error('There is no song here');
  return item;
}
