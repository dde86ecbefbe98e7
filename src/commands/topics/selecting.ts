import { findingAlbums } from '../../model/albums/albums.ts';
import { nameKey, withoutGuests } from '../../model/albums/names.ts';
import type { SongItem } from '../../model/items.ts';
import { type Item, keyOf } from '../../model/items.ts';
import { tagValues } from '../../model/track.ts';
import type { Done } from '../../model/write-result.ts';
import { activeList } from '../../store/ui/browsers.ts';
import {
  type List,
  withCursor,
  withCursorOn,
  withMarks,
  withoutMarks,
  withRangeMarked,
} from '../../store/ui/list.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';
import { type Command, keys } from '../command.ts';
import { after, editorOnScreen, listOnScreen, once, pointedItem } from '../targets.ts';
import { counted, listCommand } from './lists.ts';

function selectAlike(
  what: string,
  key: string,
  alike: (song: SongItem, songs: SongItem[]) => Steps<readonly SongItem[]>,
): Command {
  return {
    name: `select-${what}`,
    description: `Mark the songs of this ${what}`,
    topic: 'Lists',
    keys: keys(key),
    needs: ['selection', 'turn'],
    run(context): Done {
      const list = listOnScreen(context);
      const item = pointedItem(context);
      if (item?.kind !== 'song') throw new Error('Put the cursor on a song first');
      return after(editorOnScreen(context)?.complete(), () => {
        const now = activeList(context.store.getState());
        if (now?.source.id !== list.source.id) return;
        const songs = now.shown.filter((row) => row.kind === 'song');
        return once(withBreaks(alike(item, songs)), (found) =>
          context.actions.updateActive((last) =>
            last.source.id === list.source.id ? withMarks(last, found, 'add') : last,
          ),
        );
      });
    },
  };
}

function* onSameAlbum(song: SongItem, songs: SongItem[]): Steps<readonly SongItem[]> {
  return (yield* findingAlbums(songs)).find((album) => album.songs.includes(song))?.songs ?? [];
}

function* bySameArtist(song: SongItem, songs: SongItem[]): Steps<readonly SongItem[]> {
  const keysOf = ({ track }: SongItem): string[] =>
    tagValues(track, 'Artist').map((name) => nameKey(withoutGuests(name)));
  const [artists, found] = [keysOf(song), [song]];
  yield* eachStep(songs.length, (index) => {
    const other = songs[index] as SongItem;
    if (keysOf(other).some((key) => artists.includes(key))) found.push(other);
  });
  return found;
}

function wholeList(command: Command): Command {
  return { ...command, needs: ['list', 'queue'] };
}

/** With an address, the command does this to the list in place of its usual work. */
function orAddressed(change: (list: List, rows: readonly Item[]) => List, command: Command): Command {
  return {
    ...command,
    takesRows: true,
    run(context, args): Done {
      const { addressed, actions } = context;
      return addressed ? actions.updateActive((list) => change(list, addressed)) : command.run(context, args);
    },
  };
}

function marking(list: List, rows: readonly Item[]): List {
  return withMarks(list, rows, 'add');
}

function unmarking(list: List, rows: readonly Item[]): List {
  return withMarks(marking(withRangeMarked(list), rows), rows, 'toggle');
}

export const selectingCommands: Command[] = [
  {
    name: 'go',
    description: 'Go to the first row of an address, as in g/night/ go',
    topic: 'Lists',
    needs: ['list'],
    takesRows: true,
    run({ addressed, actions }): Done {
      const first = addressed?.[0];
      if (!first) throw new Error('Put an address before it, as in $ go or g/night/ go');
      actions.updateActive((list) => withCursorOn(list, keyOf(first)));
    },
  },
  orAddressed(
    marking,
    counted(
      listCommand('mark', 'Mark or unmark the row', ['space'], (list, _, rows = 1) =>
        list.anchor === undefined
          ? withCursor(
              withMarks(list, list.shown.slice(list.cursor, list.cursor + rows), 'toggle'),
              list.cursor + rows,
            )
          : withRangeMarked(list),
      ),
    ),
  ),
  orAddressed(unmarking, listCommand('unmark', 'Drop every mark', [], withoutMarks)),
  listCommand('select', 'Start a range, or end it and keep it marked', ['v'], (list) =>
    list.anchor === undefined && list.shown.length > 0
      ? { ...list, anchor: list.cursor }
      : withRangeMarked(list),
  ),
  wholeList(
    listCommand('select-all', 'Mark every row that the filter shows', ['V', 'ctrl-a'], (list) =>
      withMarks(list, list.shown, 'add'),
    ),
  ),
  wholeList(
    listCommand('select-invert', 'Invert the marks', ['~'], (list) =>
      withMarks(withRangeMarked(list), list.shown, 'toggle'),
    ),
  ),
  selectAlike('album', 'g a', onSameAlbum),
  selectAlike('artist', 'g A', bySameArtist),
];
