import type { GroupItem, SongItem } from '../store/items.ts';
import { songItem } from '../store/items.ts';
import { cursorItem } from '../store/list.ts';
import { activeList } from '../store/panes.ts';
import type { Session } from '../store/session.ts';
import { isInfo } from '../store/sources/info.ts';

/** The row under the cursor, or the one whose info is open; on a screen with no list, the playing song. */
export function cursorSubject({ store }: Session): SongItem | GroupItem {
  const state = store.getState();
  const list = activeList(state);
  if (list && isInfo(list.source)) return list.source.subject;
  const item = list ? cursorItem(list) : state.current && songItem(state.current);
  if (!item || item.kind === 'line') throw new Error('There is no song here');
  return item;
}
