import type { GroupItem, SongItem } from '../store/model/items.ts';
import { songItem } from '../store/model/items.ts';
import { activeList } from '../store/ui/browsers.ts';
import { cursorItem } from '../store/ui/list.ts';
import { isInfo } from '../store/ui/views/info.ts';
import type { Context } from './command.ts';

/** The row under the cursor, or the one whose info is open; on a screen with no list, the playing song. */
export function cursorSubject({ store }: Context): SongItem | GroupItem {
  const state = store.getState();
  const list = activeList(state);
  if (list && isInfo(list.source)) return list.source.subject;
  const item = list ? cursorItem(list) : state.current && songItem(state.current);
  if (!item || item.kind === 'line') throw new Error('There is no song here');
  return item;
}
