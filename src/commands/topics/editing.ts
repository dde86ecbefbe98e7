import { describeSongs } from '../../store/editor.ts';
import { cursorItem, type List, markedItems, selection, withCursorOn, withMarks } from '../../store/list.ts';
import { say } from '../../store/messages.ts';
import { updateActive } from '../../store/panes.ts';
import { type Run, runAt, runsOf, without } from '../../store/queue/change.ts';
import { type Entry, entriesIn } from '../../store/queue/entry.ts';
import type { Session } from '../../store/session.ts';
import { until } from '../../store/state.ts';
import { count } from '../../text/count.ts';
import { type Command, type Done, keys } from '../command.ts';
import { selectionLoaded } from '../needs.ts';
import { listOnScreen, requireEditor, takeSelection, withSelectedSongs } from '../targets.ts';
import { COUNTED, oneOf, rowCount, wholeNumber } from '../values.ts';
import { addToPlaylist, playlistNameOf } from './playlists.ts';
import { insertion } from './songs.ts';

/** Each hop is an edit of its own; move-here goes any distance in one. */
const MOST_HOPS = 200;

/** A count selects that many rows from the cursor down, unless some are marked already. */
function withRows(session: Session, count: string | undefined, act: () => Done): Done {
  if (count === undefined || markedItems(listOnScreen(session)).length > 0) return act();
  const rows = rowCount(count);
  updateActive(session.store, (list) =>
    withMarks(list, list.shown.slice(list.cursor, list.cursor + rows), 'add'),
  );
  return until(session.store, selectionLoaded)?.then(act) ?? act();
}

function deletePlaylists(session: Session): Promise<unknown> {
  const names = takeSelection(session).flatMap((item) => playlistNameOf(item) ?? []);
  const what = names.length === 1 ? `the playlist "${names[0]}"` : count(names.length, 'playlist');
  return session.playlists.remove(`deleted ${what}`, names);
}

function cut(session: Session): Done {
  if (playlistNameOf(cursorItem(listOnScreen(session))) !== undefined) return deletePlaylists(session);
  const editor = requireEditor(session);
  const { shown, cursor } = listOnScreen(session);
  const entries = entriesIn(takeSelection(session));
  const gone = new Set(entries);
  const last =
    entries.length === 1 && shown[cursor] === entries[0] ? cursor : shown.indexOf(entries.at(-1) as Entry);
  const next = shown[last + 1] ?? shown.findLast((item) => !gone.has(item as Entry));
  if (next) updateActive(session.store, (list) => withCursorOn(list, next));
  session.store.setState({ register: entries });
  void editor.edit({ label: `cut ${describeSongs(entries)}`, changes: [{ type: 'remove', entries }] });
}

function paste(session: Session, below: boolean): Done {
  const playlist = playlistNameOf(cursorItem(listOnScreen(session)));
  if (playlist !== undefined) return addToPlaylist(session, playlist, session.store.getState().register);
  const editor = requireEditor(session);
  const gap = editor.rows.indexOf(cursorItem(listOnScreen(session)) as Entry) + Number(below);
  const place = (pasted: Entry[]): Run => runAt(editor.rows, Math.max(0, gap), pasted);
  // A playlist may list songs that the library lacks.
  const { entries, changes, note } = insertion(
    session.store.getState().register,
    place,
    editor !== session.queue,
  );
  void editor.edit({ label: `pasted ${describeSongs(entries)}${note}`, changes });
  updateActive(session.store, (list) => (list.filter ? list : withCursorOn(list, entries.at(-1) as Entry)));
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

/** False at the edge of the list. */
function moveByRow(session: Session, down: boolean): boolean {
  const editor = requireEditor(session);
  const list = listOnScreen(session);
  const entries = entriesIn(selection(list));
  const runs = hopped(list, entries, down);
  if (!runs || entries.length === 0) return false;
  const label = `moved ${describeSongs(entries)}`;
  void editor.edit({ label, changes: [{ type: 'move', runs }], repeats: entries });
  return true;
}

function moveByRows(session: Session, down: boolean, count: string | undefined): void {
  const rows = wholeNumber(count ?? '1', 'a count', 1, MOST_HOPS);
  for (let row = 0; row < rows; row++) if (!moveByRow(session, down)) return;
}

function moveHere(session: Session): void {
  const editor = requireEditor(session);
  const list = listOnScreen(session);
  if (markedItems(list).length === 0) throw new Error('Mark the songs to move first');
  const entries = entriesIn(takeSelection(session));
  const upToCursor = editor.rows.slice(0, editor.rows.indexOf(cursorItem(list) as Entry) + 1);
  const run = runAt(without(editor.rows, entries), without(upToCursor, entries).length, entries);
  void editor.edit({ label: `moved ${describeSongs(entries)}`, changes: [{ type: 'move', runs: [run] }] });
  updateActive(session.store, (moved) => withCursorOn(moved, entries[0] as Entry));
}

export const editingCommands: Command[] = [
  {
    name: 'cut',
    description: 'Cut the songs, or delete the playlist',
    topic: 'Editing',
    keys: keys('d', 'delete'),
    needs: ['selection', 'turn'],
    repeatable: true,
    ...COUNTED,
    run({ session }, [rows]): Done {
      // Refused before a count has marked anything.
      if (playlistNameOf(cursorItem(listOnScreen(session))) === undefined) requireEditor(session);
      return withRows(session, rows, () => cut(session));
    },
  },
  {
    name: 'yank',
    description: 'Copy the songs, to paste elsewhere',
    topic: 'Songs',
    keys: keys('y'),
    needs: ['selection', 'turn'],
    ...COUNTED,
    run: ({ session }, [rows]) =>
      withRows(session, rows, () =>
        withSelectedSongs(session, (register) => {
          session.store.setState({ register });
          say(session.store, `Yanked ${describeSongs(register)}`);
        }),
      ),
  },
  {
    name: 'paste',
    description: 'Paste the songs, below the cursor or above it',
    topic: 'Editing',
    args: [{ name: 'above', optional: true, complete: () => ['above'] }],
    keys: keys('P'),
    needs: ['list', 'queue'],
    repeatable: true,
    unavailable: ({ session }) =>
      session.store.getState().register.length > 0 ? undefined : 'Nothing to paste: cut or yank songs first',
    run: ({ session }, [side = 'below']) => paste(session, oneOf(side, ['above', 'below']) === 'below'),
  },
  {
    name: 'move-down',
    description: 'Move the songs down a row',
    topic: 'Editing',
    keys: keys('J'),
    repeatable: true,
    needs: ['list', 'queue'],
    ...COUNTED,
    run: ({ session }, [rows]) => moveByRows(session, true, rows),
  },
  {
    name: 'move-up',
    description: 'Move the songs up a row',
    topic: 'Editing',
    keys: keys('K'),
    repeatable: true,
    needs: ['list', 'queue'],
    ...COUNTED,
    run: ({ session }, [rows]) => moveByRows(session, false, rows),
  },
  {
    name: 'move-here',
    description: 'Move the marked songs below the cursor',
    topic: 'Editing',
    keys: keys('M'),
    needs: ['list', 'queue'],
    run: ({ session }) => moveHere(session),
  },
];
