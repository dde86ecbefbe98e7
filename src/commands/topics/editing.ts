import { describeSongs } from '../../store/editor.ts';
import { cursorItem, type List, markedItems, selection, withCursorOn } from '../../store/list.ts';
import { updateActive } from '../../store/panes.ts';
import { type Run, runAt, runsOf, without } from '../../store/queue/change.ts';
import { type Entry, entriesIn } from '../../store/queue/entry.ts';
import type { Session } from '../../store/session.ts';
import { type Command, keys } from '../command.ts';
import { listOnScreen, requireEditor, takeSelection } from '../targets.ts';

function cut(session: Session): void {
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

const mergeKeys = new WeakMap<object, string>();
let selections = 0;

/** The same for as long as the same rows are being moved. */
function mergeKeyOf(list: List): string {
  const subject = markedItems(list).length > 0 ? list.marks : (cursorItem(list) ?? list);
  if (!mergeKeys.has(subject)) mergeKeys.set(subject, String(selections++));
  return mergeKeys.get(subject) as string;
}

function moveByRow(session: Session, down: boolean): void {
  const editor = requireEditor(session);
  const list = listOnScreen(session);
  const entries = entriesIn(selection(list));
  const runs = hopped(list, entries, down);
  if (!runs || entries.length === 0) return;
  const label = `moved ${describeSongs(entries)}`;
  void editor.edit({ label, changes: [{ type: 'move', runs }], mergeKey: mergeKeyOf(list) });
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
    description: 'Cut the songs',
    topic: 'Editing',
    keys: keys('d', 'delete'),
    needs: ['selection', 'turn'],
    run: ({ session }) => cut(session),
  },
  {
    name: 'move-down',
    description: 'Move the songs down a row',
    topic: 'Editing',
    keys: keys('J'),
    needs: ['list', 'queue'],
    run: ({ session }) => moveByRow(session, true),
  },
  {
    name: 'move-up',
    description: 'Move the songs up a row',
    topic: 'Editing',
    keys: keys('K'),
    needs: ['list', 'queue'],
    run: ({ session }) => moveByRow(session, false),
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
