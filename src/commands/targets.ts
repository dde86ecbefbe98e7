import type { Editor } from '../store/editor.ts';
import { type Item, type SongItem, songsIn } from '../store/items.ts';
import { type List, markedItems, selection, withoutMarks } from '../store/list.ts';
import { activeList, queueList, updateActive } from '../store/panes.ts';
import type { Entry } from '../store/queue/entry.ts';
import type { Session } from '../store/session.ts';
import { isInfo } from '../store/sources/info.ts';
import { cursorSubject } from './cursor-subject.ts';

export function listOnScreen({ store }: Session): List {
  const list = activeList(store.getState());
  if (!list) throw new Error('There is no list on this screen');
  return list;
}

/** What the command acts on. The marks have then done their job and go. */
export function takeSelection(session: Session): Item[] {
  const list = activeList(session.store.getState());
  const items = list && !isInfo(list.source) ? selection(list) : [cursorSubject(session)];
  if (items.length === 0) throw new Error('There is nothing here to act on');
  updateActive(session.store, withoutMarks);
  return items;
}

/** Calls `use` with the selected songs: at once if the rows are songs, else when their contents have been read. */
export function withSelectedSongs(
  session: Session,
  use: (songs: SongItem[]) => void | Promise<void>,
): void | Promise<void> {
  const items = takeSelection(session);
  const useSome = (songs: SongItem[]): void | Promise<void> => {
    if (songs.length === 0) throw new Error('There are no songs here');
    return use(songs);
  };
  return items.every((item) => item.kind === 'song') ? useSome(items) : songsIn(items).then(useSome);
}

/** The queue or playlist whose rows are on screen. */
export function editorOnScreen(session: Session): Editor | undefined {
  const source = activeList(session.store.getState())?.source;
  if (source?.playlist !== undefined) return session.playlists.named(source.playlist);
  return source?.id === 'queue' ? session.queue : undefined;
}

export function requireEditor(session: Session): Editor {
  const editor = editorOnScreen(session);
  if (!editor) throw new Error('That works in the queue and inside a playlist');
  return editor;
}

/** Runs `then` at once if nothing needs waiting for, so that the edit shows in the same frame as its key. */
export function after(
  wait: Promise<void> | undefined,
  then: () => void | Promise<void>,
): void | Promise<void> {
  return wait ? wait.then(then) : then();
}

export interface Scope {
  readonly editor: Editor;
  readonly entries: readonly Entry[];
}

/**
 * What a command on a whole list acts on: the playlist being edited, else the queue; of that the
 * marked rows, else all that the filter shows.
 */
export function takeScope(session: Session): Scope {
  const state = session.store.getState();
  const editor = editorOnScreen(session);
  const list = editor ? activeList(state) : queueList(state);
  if (!list || list.shown.length === 0)
    throw new Error(list?.filter ? 'The filter hides every song' : 'There are no songs to act on');
  const marked = editor ? markedItems(list) : [];
  if (marked.length > 0) updateActive(session.store, withoutMarks);
  return {
    editor: editor ?? session.queue,
    entries: (marked.length > 0 ? marked : list.shown) as readonly Entry[],
  };
}

/** Like `takeScope`, for commands that read tags: `use` runs once they are all known. */
export function withTaggedScope(
  session: Session,
  use: (scope: Scope) => void | Promise<void>,
): void | Promise<void> {
  const scope = takeScope(session);
  return after(scope.editor.complete(), () => use(scope));
}
