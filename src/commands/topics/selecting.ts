import { findingAlbums } from '../../store/model/albums/albums.ts';
import { nameKey, withoutGuests } from '../../store/model/albums/names.ts';
import type { SongItem } from '../../store/model/items.ts';
import type { Done } from '../../store/model/reply.ts';
import { tagValues } from '../../store/model/track.ts';
import { activeList } from '../../store/ui/browsers.ts';
import { cursorItem, withCursor, withMarks, withoutMarks, withRangeMarked } from '../../store/ui/list.ts';
import { eachStep, type Steps, withBreaks } from '../../threads/stepwise.ts';
import { type Command, keys } from '../command.ts';
import { after, editorOnScreen, listOnScreen, once } from '../targets.ts';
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
      const item = cursorItem(list);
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
  selectAlike('album', 'g a', onSameAlbum),
  selectAlike('artist', 'g A', bySameArtist),
];
