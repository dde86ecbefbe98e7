import { type Run, runAt, runsOf, without } from '../../../model/change.ts';
import { describeSongs } from '../../../model/edit.ts';
import { type Entry, entriesIn, positionsIn } from '../../../model/entry.ts';
import type { Item } from '../../../model/items.ts';
import type { Done, Reply, RunningWrite } from '../../../model/write-result.ts';
import { until } from '../../../store/session/slice.ts';
import {
  cursorItem,
  type List,
  markedItems,
  selection,
  withCursorOn,
  withMarks,
} from '../../../store/ui/list.ts';
import { refuseSmart } from '../../../store/ui/views/smart-playlists.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { parsePlace } from '../../address.ts';
import { indexAt } from '../../addressed-rows.ts';
import type { Context } from '../../command.ts';
import { type Command, keys } from '../../command.ts';
import { selectionLoaded } from '../../needs.ts';
import { onRows } from '../../shell/on-rows.ts';
import {
  listOnScreen,
  once,
  pointedItem,
  requireEditor,
  takeSelection,
  withSelectedSongs,
} from '../../targets.ts';
import { COUNTED, oneOf, rowCount, wholeNumber } from '../../values.ts';
import { addToPlaylist, deletePlaylists, isPlaylist, playlistNameOf } from './playlists.ts';
import { insertion } from './songs.ts';

/** Each hop is an edit of its own; move-here goes any distance in one. */
const MOST_HOPS = 200;

/** A count selects that many rows from the cursor down, unless some are marked already. */
function withRows(context: Context, count: string | undefined, act: () => Done): Done {
  if (count !== undefined && context.addressed) throw new UsageError('Give an address or a count, not both');
  if (count === undefined || markedItems(listOnScreen(context)).length > 0) return act();
  const rows = rowCount(count);
  context.actions.updateActive((list) =>
    withMarks(list, list.shown.slice(list.cursor, list.cursor + rows), 'add'),
  );
  return until(context.store, selectionLoaded)?.then(act) ?? act();
}

function cut(context: Context): Done {
  if (isPlaylist(cursorItem(listOnScreen(context)))) return deletePlaylists(context);
  const editor = requireEditor(context);
  const { shown, cursor } = listOnScreen(context);
  const entries = entriesIn(takeSelection(context));
  const positionOf = positionsIn(entries);
  const isGone = (item: Item): boolean => positionOf(item as Entry) >= 0;
  const last = entries.length === 1 && shown[cursor] === entries[0] ? cursor : shown.findLastIndex(isGone);
  const next = shown[last + 1] ?? shown.findLast((item) => !isGone(item));
  if (next) context.actions.updateActive((list) => withCursorOn(list, next));
  context.actions.setRegister(entries);
  return editor.edit({ label: `cut ${describeSongs(entries)}`, changes: [{ type: 'remove', entries }] });
}

function paste(context: Context, below: boolean): Done {
  const pointed = pointedItem(context);
  if (pointed?.kind === 'group') refuseSmart(pointed.contents);
  const playlist = playlistNameOf(pointed);
  if (playlist !== undefined) return addToPlaylist(context, playlist, context.store.getState().register);
  const editor = requireEditor(context);
  const { register } = context.store.getState();
  const beside = pointed as Entry;
  const inQueue = editor === context.queue;
  return once(inQueue ? context.references.playable(register) : register, (songs) => {
    const gap = Math.max(0, editor.rows.indexOf(beside) + Number(below));
    // A playlist may list songs that the library lacks.
    const { entries, changes, note } = insertion(
      songs,
      (pasted) => runAt(editor.rows, gap, pasted),
      !inQueue,
    );
    const write = editor.edit({ label: `pasted ${describeSongs(entries)}${note}`, changes });
    context.actions.updateActive((list) =>
      list.filter ? list : withCursorOn(list, entries.at(-1) as Entry),
    );
    return write;
  });
}

/** Each stretch of selected rows hops over its visible neighbour. Undefined at the edge of the list. */
function hopped(list: List, entries: readonly Entry[], down: boolean): Run[] | undefined {
  const stretches = runsOf(list.shown as readonly Entry[], entries);
  if (stretches.some((run) => !(down ? run.before : run.after))) return undefined;
  return stretches.map((run) =>
    down
      ? { entries: run.entries, after: run.before, before: undefined, index: run.index + 1 }
      : { entries: run.entries, after: undefined, before: run.after, index: run.index },
  );
}

/** Undefined at the edge of the list. */
function moveByRow(context: Context, down: boolean): RunningWrite | undefined {
  const editor = requireEditor(context);
  const list = listOnScreen(context);
  const entries = entriesIn(context.addressed ?? selection(list));
  const runs = hopped(list, entries, down);
  if (!runs || entries.length === 0) return undefined;
  const label = `moved ${describeSongs(entries)}`;
  return editor.edit({ label, changes: [{ type: 'move', runs }], repeats: entries });
}

function moveByRows(context: Context, down: boolean, count: string | undefined): Reply {
  const rows = wholeNumber(count ?? '1', 'a count', 1, MOST_HOPS);
  let last: RunningWrite | undefined;
  for (let row = 0; row < rows; row++) {
    const write = moveByRow(context, down);
    if (!write) break;
    last = write;
  }
  return last;
}

function moveHere(context: Context): Reply {
  const editor = requireEditor(context);
  const list = listOnScreen(context);
  if (!context.addressed && markedItems(list).length === 0) throw new Error('Mark the songs to move first');
  const entries = entriesIn(takeSelection(context));
  const upToCursor = editor.rows.slice(0, editor.rows.indexOf(cursorItem(list) as Entry) + 1);
  return moveInto(context, entries, without(upToCursor, entries).length);
}

/** Puts the entries together, after `gap` of the other rows. */
function moveInto(context: Context, entries: readonly Entry[], gap: number): Reply {
  const editor = requireEditor(context);
  const others = without(editor.rows, entries);
  const index = Math.min(gap, others.length);
  if (entries.every((entry, offset) => editor.rows[index + offset] === entry)) return 'Already there';
  const write = editor.edit({
    label: `moved ${describeSongs(entries)}`,
    changes: [{ type: 'move', runs: [runAt(others, index, entries)] }],
  });
  context.actions.updateActive((moved) => withCursorOn(moved, entries[0] as Entry));
  return write;
}

function moveTo(context: Context, [row = '']: readonly string[]): Reply {
  requireEditor(context);
  const index = indexAt(listOnScreen(context), parsePlace(row));
  return moveInto(context, entriesIn(takeSelection(context)), index);
}

export const editingCommands: Command[] = [
  {
    name: 'cut',
    aliases: ['delete', 'del'],
    description: 'Cut the songs, or delete the playlist',
    topic: 'Editing',
    keys: keys('d', 'delete'),
    needs: ['selection', 'turn'],
    repeatable: true,
    ...COUNTED,
    shell: onRows('cut', { description: 'Remove some songs', args: [] }),
    run(context, [rows]): Done {
      // Refused before a count has marked anything.
      if (!isPlaylist(cursorItem(listOnScreen(context)))) requireEditor(context);
      return withRows(context, rows, () => cut(context));
    },
  },
  {
    name: 'yank',
    description: 'Copy the songs, to paste elsewhere',
    topic: 'Songs',
    keys: keys('y'),
    needs: ['selection', 'turn'],
    ...COUNTED,
    run: (context, [rows]) =>
      withRows(context, rows, () =>
        withSelectedSongs(context, (register) => {
          context.actions.setRegister(register);
          return `Yanked ${describeSongs(register)}`;
        }),
      ),
  },
  {
    name: 'paste',
    description: 'Paste the songs, below the cursor or above it',
    topic: 'Editing',
    args: [{ name: 'above', optional: true, complete: () => ['above'] }],
    keys: keys('P'),
    needs: ['selection', 'queue-in-view'],
    repeatable: true,
    unavailable: (context) =>
      context.store.getState().register.length > 0 ? undefined : 'Nothing to paste: cut or yank songs first',
    run: (context, [side = 'below']) => paste(context, oneOf(side, ['above', 'below']) === 'below'),
  },
  {
    name: 'move-down',
    description: 'Move the songs down a row',
    topic: 'Editing',
    keys: keys('J'),
    repeatable: true,
    needs: ['selection', 'queue-in-view'],
    ...COUNTED,
    run: (context, [rows]) => moveByRows(context, true, rows),
  },
  {
    name: 'move-up',
    description: 'Move the songs up a row',
    topic: 'Editing',
    keys: keys('K'),
    repeatable: true,
    needs: ['selection', 'queue-in-view'],
    ...COUNTED,
    run: (context, [rows]) => moveByRows(context, false, rows),
  },
  {
    name: 'move-here',
    description: 'Move the marked songs below the cursor',
    topic: 'Editing',
    keys: keys('M'),
    needs: ['list', 'queue'],
    takesRows: true,
    run: (context) => moveHere(context),
  },
  {
    name: 'move',
    description: 'Move the songs so that the first is at a row',
    topic: 'Editing',
    args: [{ name: 'ROW', check: parsePlace }],
    needs: ['selection', 'queue'],
    repeatable: true,
    shell: onRows('move'),
    run: moveTo,
  },
];
