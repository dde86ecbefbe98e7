import { commands } from '../../mpd/index.ts';
import { describeSongs, newEntries, skippedNote } from '../../store/editor.ts';
import type { SongItem } from '../../store/items.ts';
import { cursorItem } from '../../store/list.ts';
import { stepColumn } from '../../store/panes.ts';
import { type Change, type Run, restoreAttributes, runAt, runAtEnd } from '../../store/queue/change.ts';
import type { Entry } from '../../store/queue/entry.ts';
import type { Session } from '../../store/session.ts';
import { type Command, type Done, keys } from '../command.ts';
import { listOnScreen, withSelectedSongs } from '../targets.ts';

export interface Insertion {
  readonly entries: Entry[];
  readonly changes: Change[];
  /** The end of the message, if some songs were left out. */
  readonly note: string;
}

export function insertion(songs: readonly SongItem[], place: (entries: Entry[]) => Run): Insertion {
  const entries = newEntries(songs.filter((song) => !song.missing));
  if (entries.length === 0) throw new Error(`Not in the library: ${describeSongs(songs)}`);
  const changes: Change[] = [
    { type: 'insert', runs: [place(entries)] },
    restoreAttributes(entries, (entry) => entry),
  ];
  return { entries, changes, note: skippedNote(songs.length - entries.length) };
}

export function append({ queue }: Session, songs: readonly SongItem[]): Entry[] {
  const { entries, changes, note } = insertion(songs, runAtEnd);
  void queue.edit({ label: `added ${describeSongs(entries)}${note}`, changes });
  return entries;
}

/** Plays the first of these entries that MPD has, once it has them. */
export function playEntries({ queue, playback, tasks }: Session, entries: readonly Entry[]): void {
  const command = queue.sent.then(() => {
    const id = entries.find((entry) => entry.id !== undefined)?.id;
    return id === undefined ? undefined : commands.playId(id);
  });
  void tasks.add(playback.control(command, { state: 'play' }));
}

export function replaceQueue(
  session: Session,
  songs: readonly SongItem[],
  what = describeSongs(songs),
): void {
  const { queue } = session;
  const { entries, changes, note } = insertion(songs, runAtEnd);
  void queue.edit({
    label: `replaced the queue with ${what}${note}`,
    changes: [{ type: 'remove', entries: queue.rows }, ...changes],
  });
  playEntries(session, entries);
}

function addAndPlay(session: Session, songs: readonly SongItem[]): void {
  const { queue } = session;
  const next = queue.current ? queue.rows.indexOf(queue.current) + 1 : 0;
  const { entries, changes, note } = insertion(songs, (added) =>
    next > 0 ? runAt(queue.rows, next, added) : runAtEnd(added),
  );
  void queue.edit({ label: `added and played ${describeSongs(entries)}${note}`, changes });
  playEntries(session, entries);
}

export const songCommands: Command[] = [
  {
    name: 'open',
    description: 'Play the song, or open the row',
    topic: 'Lists',
    keys: keys('enter'),
    needs: ['list'],
    run({ session, execute }): Done {
      const list = listOnScreen(session);
      const item = cursorItem(list);
      if (item?.kind === 'line') return item.choose?.();
      if (item?.kind === 'group') stepColumn(session.store, 1);
      else if (item) execute('play-selection');
    },
  },
  {
    name: 'play-selection',
    description: 'Play now, adding to the queue if need be',
    topic: 'Songs',
    needs: ['selection', 'queue'],
    run({ session }): Done {
      const list = listOnScreen(session);
      if (list.source.id !== 'queue')
        return withSelectedSongs(session, (songs) => addAndPlay(session, songs));
      const entry = cursorItem(list) as Entry | undefined;
      if (entry) playEntries(session, [entry]);
    },
  },
  {
    name: 'add',
    description: 'Add to the end of the queue',
    topic: 'Songs',
    keys: keys('a'),
    needs: ['selection', 'queue'],
    run: ({ session }) => withSelectedSongs(session, (songs) => void append(session, songs)),
  },
  {
    name: 'replace',
    description: 'Replace the queue and play',
    topic: 'Songs',
    keys: keys('A'),
    needs: ['selection', 'queue'],
    run: ({ session }) => withSelectedSongs(session, (songs) => replaceQueue(session, songs)),
  },
];
