import type { Editor } from '../model/edit.ts';
import { type Entry, entriesIn, positionsIn } from '../model/entry.ts';
import { type Item, type SongItem, songsIn } from '../model/items.ts';
import type { Done } from '../model/write-result.ts';
import { activeList, queueList } from '../store/ui/browsers.ts';
import { cursorItem, type List, markedItems, selection, withoutMarks } from '../store/ui/list.ts';
import { isInfo } from '../store/ui/views/info.ts';
import { refuseSmart } from '../store/ui/views/smart-playlists.ts';
import type { Context } from './command.ts';
import { addressedRow, cursorSubject } from './cursor-subject.ts';

export function listOnScreen({ store }: Context): List {
  const list = activeList(store.getState());
  if (!list) throw new Error('There is no list on this screen');
  return list;
}

/** For a command that takes one row: the one that its address names, else the cursor's. */
export function pointedItem(context: Context): Item | undefined {
  return addressedRow(context) ?? cursorItem(listOnScreen(context));
}

/** What the command acts on. The marks have then done their job and go, unless an address stood in for them. */
export function takeSelection(context: Context): readonly Item[] {
  if (context.addressed) return context.addressed;
  const list = activeList(context.store.getState());
  const items = list && !isInfo(list.source) ? selection(list) : [cursorSubject(context)];
  if (items.length === 0) throw new Error('There is nothing here to act on');
  context.actions.updateActive(withoutMarks);
  return items;
}

/** Calls `use` with the selected songs: at once if the rows are songs, else when their contents have been read. */
export function withSelectedSongs(context: Context, use: (songs: SongItem[]) => Done): Done {
  const items = [...takeSelection(context)];
  const useSome = (songs: SongItem[]): Done => {
    if (songs.length === 0) throw new Error('There are no songs here');
    return use(songs);
  };
  return items.every((item) => item.kind === 'song') ? useSome(items) : songsIn(items).then(useSome);
}

/** Calls `use` with what the selection stands for in the queue: a cue sheet gives its tracks, a list its streams. */
export function withPlayableSongs(context: Context, use: (songs: readonly SongItem[]) => Done): Done {
  return withSelectedSongs(context, (songs) => once(context.references.playable(songs), use));
}

/** The queue or playlist whose rows are on screen. */
export function editorOnScreen(context: Context): Editor | undefined {
  const source = activeList(context.store.getState())?.source;
  if (source?.playlist !== undefined) return context.playlists.named(source.playlist);
  return source?.id === 'queue' ? context.queue : undefined;
}

export function requireEditor(context: Context): Editor {
  refuseSmart(activeList(context.store.getState())?.source);
  const editor = editorOnScreen(context);
  if (!editor) throw new Error('That works in the queue and inside a playlist');
  return editor;
}

/** Runs `then` at once if nothing needs waiting for, so that the edit shows in the same frame as its key. */
export function after(wait: Promise<void> | undefined, then: () => Done): Done {
  return wait ? wait.then(then) : then();
}

/** Like `after`, for a value that may be there already. */
export function once<T>(value: T | Promise<T>, then: (value: T) => Done): Done {
  return value instanceof Promise ? value.then(then) : then(value);
}

/** A query's `sort:` gives songs in an order of its own. */
function inRowOrder(rows: readonly Entry[], entries: readonly Entry[]): Entry[] {
  const positionOf = positionsIn(entries);
  return rows.filter((entry) => positionOf(entry) >= 0);
}

export interface Scope {
  readonly editor: Editor;
  readonly entries: readonly Entry[];
}

/**
 * What a command on a whole list acts on: the playlist being edited, else the queue; of that the
 * addressed or marked rows, else all that the filter shows.
 */
export function takeScope(context: Context): Scope {
  const state = context.store.getState();
  refuseSmart(activeList(state)?.source);
  const editor = editorOnScreen(context);
  if (context.addressed) {
    const own = requireEditor(context);
    return { editor: own, entries: inRowOrder(own.rows, entriesIn(context.addressed)) };
  }
  const list = editor ? activeList(state) : queueList(state);
  if (!list || list.shown.length === 0)
    throw new Error(list?.filter ? 'The filter hides every song' : 'There are no songs to act on');
  const marked = editor ? markedItems(list) : [];
  if (marked.length > 0) context.actions.updateActive(withoutMarks);
  return {
    editor: editor ?? context.queue,
    entries: (marked.length > 0 ? marked : list.shown) as readonly Entry[],
  };
}

/** Like `takeScope`, for commands that read tags: `use` runs once they are all known. */
export function withTaggedScope(context: Context, use: (scope: Scope) => Done): Done {
  const scope = takeScope(context);
  return after(scope.editor.complete(), () => use(scope));
}
