import type { Entry } from '../../../model/entry.ts';
import { fixedSource } from '../../../model/items.ts';
import { UNLOADED } from '../../../model/track.ts';
import type { Queue } from '../../queue/queue.ts';
import type { QueueEvent } from '../../queue/queue-slice.ts';
import { queueList } from '../browsers.ts';
import { listHeight, rectOf } from '../layout/body.ts';
import type { List } from '../list.ts';
import { cursorItem, newList, withCursor, withCursorOn, withItems, withoutMarks } from '../list.ts';
import type { State, Store } from '../state.ts';

/** Shows the entries of a new connection. The cursor stays on its song, if that is among those read so far. */
function withReloaded(list: List, rows: readonly Entry[]): List {
  const next = withItems(list, rows);
  const track = (cursorItem(list) as Entry | undefined)?.track;
  if (!track || track === UNLOADED) return next;
  const shown = next.shown as readonly Entry[];
  for (let distance = 0; distance < shown.length; distance++) {
    if (shown[next.cursor + distance]?.track.file === track.file)
      return withCursor(next, next.cursor + distance);
    if (shown[next.cursor - distance]?.track.file === track.file)
      return withCursor(next, next.cursor - distance);
  }
  return next;
}

function follow(list: List, event: QueueEvent, queue: Queue): List {
  switch (event.type) {
    case 'reloading':
      return { ...list, phase: 'loading' };
    case 'opened':
      return withCursor(withItems(list, event.rows), event.position);
    case 'rows': {
      const next = (event.renewed ? withReloaded : withItems)(list, event.rows);
      // Keys wait, or one that was meant for the marked songs would act on the cursor's.
      return list.marks.size > 0 && event.unmatched ? { ...next, phase: 'loading' } : next;
    }
    case 'matched':
      return {
        ...list,
        phase: 'ready',
        marks: new Set([...list.marks].map((key) => queue.successorOf(key as Entry))),
      };
    case 'failed':
      return { ...(event.unmatched ? withoutMarks(list) : list), phase: 'ready' };
    case 'forgotten':
      return newList(list.source);
    case 'restored':
      return list.filter ? list : withCursorOn(list, event.entry);
  }
}

/** Beside another list, the queue shows what has just been added. */
function atLatest(list: List, { shown: before }: List): List {
  const added = list.shown.length - before.length;
  if (added <= 0) return list;
  const last = list.shown.findLastIndex((item, index) => item !== before[index - added]);
  return withCursor(list, last);
}

/** Keeps the queue's list true to the queue, and tells the queue which rows are in view. */
export function showQueue(store: Store, queue: Queue): void {
  const { setRoot, updateColumn } = store.getState();
  const tell = (state: State): void => {
    const list = queueList(state);
    if (list)
      queue.want({
        top: list.top,
        height: listHeight(state, 'queue'),
        cursor: cursorItem(list) as Entry | undefined,
      });
  };
  let height = 0;
  store.subscribe((state, previous) => {
    if (queueList(state) !== queueList(previous) || height !== listHeight(state, 'queue')) tell(state);
    height = listHeight(state, 'queue');
  });
  setRoot(
    'queue',
    fixedSource(
      'queue',
      'Queue',
      [],
      'The queue is empty. Press {shuffle-library} to play the whole library shuffled, or {screen search} to search for songs.',
    ),
  );
  queue.events.on((event) => {
    const state = store.getState();
    const isWatched =
      event.type === 'rows' && state.focus !== 'queue' && rectOf(state, 'queue') !== undefined;
    updateColumn('queue', 0, (list) =>
      isWatched ? atLatest(follow(list, event, queue), list) : follow(list, event, queue),
    );
  });
}
