import { nameKey, withoutGuests } from '../../../model/albums/names.ts';
import { continuesAlbum } from '../../../model/albums/runs.ts';
import type { Item } from '../../../model/items.ts';
import { type Track, tagValues, titleOf } from '../../../model/track.ts';
import { folderSource } from '../../../store/library/files.ts';
import { type List, newList, withCursor } from '../../../store/ui/list.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { cursorSubject } from '../../cursor-subject.ts';
import { after, editorOnScreen, listOnScreen } from '../../targets.ts';
import { COUNTED, rowCount } from '../../values.ts';

const artistKey = (track: Track): string => nameKey(withoutGuests(tagValues(track, 'Artist')[0] ?? ''));

const RUNS = {
  album: continuesAlbum,
  artist: (before: Track, next: Track): boolean => artistKey(before) === artistKey(next),
};

/** The first row of the next run of like songs; backwards, of this run or else the one before. */
function startOfRun(
  rows: readonly Item[],
  from: number,
  step: 1 | -1,
  continues: (before: Track, next: Track) => boolean,
): number {
  const isInside = (row: number): boolean => {
    const [above, item] = [rows[row - 1], rows[row]];
    return above?.kind === 'song' && item?.kind === 'song' && continues(above.track, item.track);
  };
  let row = from + step;
  while (isInside(row)) row += step;
  return rows[row] ? row : from;
}

function jumpCommand(what: keyof typeof RUNS, step: 1 | -1, key: string): Command {
  return {
    ...COUNTED,
    name: `${step > 0 ? 'next' : 'prev'}-${what}`,
    description: `Go to the first song of ${step > 0 ? 'the next' : 'this or the previous'} ${what}`,
    topic: 'Lists',
    keys: keys(key),
    needs: ['list'],
    switches: true,
    run: (context, [times]) =>
      after(editorOnScreen(context)?.complete(), () => {
        const { shown, cursor } = listOnScreen(context);
        let row = cursor;
        for (let left = rowCount(times); left > 0; left--) {
          const next = startOfRun(shown, row, step, RUNS[what]);
          if (next === row) break;
          row = next;
        }
        if (row === cursor) return `There is no ${what} ${step > 0 ? 'below' : 'above'} this one`;
        context.actions.updateActive((list) => withCursor(list, row));
      }),
  };
}

/** The columns of Files that lead to a song. */
async function columnsTo(context: Context, track: Track): Promise<List[]> {
  const leads = (row: Item): boolean =>
    row.kind === 'song'
      ? row.track.file === track.file
      : row.kind === 'group' && `${track.file}/`.startsWith(`${row.path}/`);
  const columns: List[] = [];
  for (let source = folderSource(context, ''); ; ) {
    const list = newList(source, await source.load(new AbortController().signal));
    const index = list.items.findIndex(leads);
    const row = list.items[index];
    if (!row) throw new Error(`"${titleOf(track)}" is not among the files`);
    columns.push(withCursor(list, index));
    if (row.kind !== 'group' || row.path === track.file) return columns;
    source = row.contents;
  }
}

export const jumpingCommands: Command[] = [
  jumpCommand('album', 1, ']'),
  jumpCommand('album', -1, '['),
  jumpCommand('artist', 1, '}'),
  jumpCommand('artist', -1, '{'),
  {
    name: 'locate-file',
    description: 'Show the song in Files',
    topic: 'Library',
    keys: keys('g f'),
    needs: ['server', 'selection'],
    switches: true,
    async run(context): Promise<void> {
      const subject = cursorSubject(context);
      if (subject.kind !== 'song') throw new Error('Put the cursor on a song to locate it');
      const columns = await columnsTo(context, subject.track);
      context.actions.setBrowser('files', { columns, depth: columns.length - 1 });
      context.actions.showScreen('files');
    },
  },
];
