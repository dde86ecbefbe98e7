import type { SongItem } from '../../store/model/items.ts';
import { byAlbum } from '../../store/model/orders.ts';
import type { Done } from '../../store/model/reply.ts';
import { tagValues } from '../../store/model/track.ts';
import { cursorItem, withCursor, withMarks, withoutMarks, withRangeMarked } from '../../store/ui/list.ts';
import { type Command, keys } from '../command.ts';
import { after, editorOnScreen, listOnScreen } from '../targets.ts';
import { counted, listCommand } from './lists.ts';

function selectAlike(
  what: string,
  key: string,
  alike: (song: SongItem, songs: SongItem[]) => readonly SongItem[],
): Command {
  return {
    name: `select-${what}`,
    description: `Mark the songs of this ${what}`,
    topic: 'Lists',
    keys: keys(key),
    needs: ['selection', 'turn'],
    run(context): Done {
      const list = listOnScreen(context);
      const item = cursorItem(list);
      if (item?.kind !== 'song') throw new Error('Put the cursor on a song first');

      return after(editorOnScreen(context)?.complete(), () =>
        context.actions.updateActive((now) =>
          now.source.id === list.source.id
            ? withMarks(
                now,
                alike(
                  item,
                  now.shown.filter((row) => row.kind === 'song'),
                ),
                'add',
              )
            : now,
        ),
      );
    },
  };
}

function wholeList(command: Command): Command {
  return { ...command, needs: ['list', 'queue'] };
}

export const selectingCommands: Command[] = [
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
  listCommand('unmark', 'Drop every mark', [], withoutMarks),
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
  selectAlike('album', 'g a', (song, songs) => byAlbum(songs).find((album) => album.includes(song)) ?? []),
  selectAlike('artist', 'g A', (song, songs) => {
    const artists = tagValues(song.track, 'Artist');
    return songs.filter(
      (other) =>
        other === song || tagValues(other.track, 'Artist').some((artist) => artists.includes(artist)),
    );
  }),
];
