import type { Done } from '../../model/write-result.ts';
import { listHeight } from '../../store/ui/layout/body.ts';
import { type List, withCursor, withFilter } from '../../store/ui/list.ts';
import { rowsFitting, topShowing } from '../../store/ui/list-lines.ts';
import { type Command, keys } from '../command.ts';
import { listOnScreen } from '../targets.ts';
import { COUNTED, oneOf, rowCount, wholeNumber } from '../values.ts';
import { findingCommands } from './finding/finding.ts';
import { jumpingCommands } from './finding/jumping.ts';

const ON_OFF = ['on', 'off'];

export function listCommand(
  name: string,
  description: string,
  sequences: string[],
  change: (list: List, pageHeight: number, count: number | undefined) => List,
): Command {
  return {
    name,
    description,
    topic: 'Lists',
    keys: keys(...sequences),
    needs: ['list'],
    run: ({ store, actions }, [count]) =>
      actions.updateActive((list) =>
        change(
          list,
          Math.max(1, listHeight(store.getState(), store.getState().focus)),
          count ? rowCount(count) : undefined,
        ),
      ),
  };
}

export function counted(command: Command): Command {
  return { ...command, ...COUNTED };
}

/** Scrolls the view with the cursor, so that the cursor keeps its line on screen. */
function paged(pages: number): (list: List, height: number) => List {
  return (list, height) => {
    const lines = Math.ceil(Math.abs(pages) * height);
    const rows = pages > 0 ? rowsFitting(list, lines) : topShowing(list, list.top - 1, lines) - list.top;
    return { ...withCursor(list, list.cursor + rows), top: Math.max(0, list.top + rows) };
  };
}

export const listCommands: Command[] = [
  counted(
    listCommand('down', 'Move down', ['j', 'down'], (list, _, rows = 1) =>
      withCursor(list, list.cursor + rows),
    ),
  ),
  counted(
    listCommand('up', 'Move up', ['k', 'up'], (list, _, rows = 1) => withCursor(list, list.cursor - rows)),
  ),
  listCommand('page-down', 'Move down a page', ['pagedown'], paged(1)),
  listCommand('page-up', 'Move up a page', ['pageup'], paged(-1)),
  listCommand('half-page-down', 'Move down half a page', ['ctrl-d'], paged(0.5)),
  listCommand('half-page-up', 'Move up half a page', ['ctrl-u'], paged(-0.5)),
  counted(
    listCommand('top', 'Go to the first row', ['g g', 'home'], (list, _, row = 1) =>
      withCursor(list, row - 1),
    ),
  ),
  counted(
    listCommand('bottom', 'Go to the last row', ['G', 'end'], (list, _, row = list.shown.length) =>
      withCursor(list, row - 1),
    ),
  ),
  {
    name: 'row',
    description: 'Go to a row; the number alone will do',
    topic: 'Lists',
    args: [{ name: 'N' }],
    needs: ['list'],
    run(context, [text = '']): Done {
      const { items } = listOnScreen(context);
      if (items.length === 0) throw new Error('This list has no rows');
      const row = wholeNumber(text, 'a row', 1, items.length);
      context.actions.updateActive((list) => withCursor(withFilter(list, ''), row - 1));
    },
  },
  {
    name: 'in',
    description: 'Go into the row under the cursor',
    topic: 'Lists',
    keys: keys('l', 'right'),
    needs: ['list'],
    run: (context) => void context.actions.stepColumn(1),
  },
  {
    name: 'out',
    description: 'Go out to the column on the left',
    topic: 'Lists',
    keys: keys('h', 'left'),
    run: (context) => void context.actions.stepColumn(-1),
  },
  {
    name: 'album-headers',
    description: 'Name each album once, in the queue and playlists',
    topic: 'Lists',
    args: [{ name: 'on|off', optional: true, check: (word) => oneOf(word, ON_OFF), complete: () => ON_OFF }],
    keys: keys('H'),
    run({ store, actions }, [word]): Done {
      const areOn = word === undefined ? !store.getState().albumHeaders : oneOf(word, ON_OFF) === 'on';
      actions.setAlbumHeaders(areOn);
      return areOn ? 'Album headers on, in the queue and playlists' : 'Album headers off';
    },
  },
  ...findingCommands,
  ...jumpingCommands,
];
