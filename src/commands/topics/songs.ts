import { commands } from '../../mpd/index.ts';
import { describeSongs, newEntries, skippedNote } from '../../store/editor.ts';
import type { SongItem } from '../../store/items.ts';
import { cursorItem } from '../../store/list.ts';
import { stepColumn } from '../../store/panes.ts';
import {
  type Change,
  type Run,
  restoreAttributes,
  runAt,
  runAtEnd,
  without,
} from '../../store/queue/change.ts';
import type { Entry } from '../../store/queue/entry.ts';
import { arrangeUpNext } from '../../store/queue/up-next.ts';
import type { Session } from '../../store/session.ts';
import { songsAt } from '../../store/sources/lookup.ts';
import { directoryOf, isStream } from '../../store/track.ts';
import { type Command, type Context, type Done, keys } from '../command.ts';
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

/** With random off, up next is a place in the queue, so it moves along when the user jumps. */
function jumpTo(session: Session, entry: Entry): void {
  const { queue, store } = session;
  const { upNext, status } = store.getState();
  const waiting = without(upNext, [entry]);
  if (
    waiting.length > 0 &&
    !status?.random &&
    queue.rows[queue.rows.indexOf(entry) + 1] !== upNext[0] &&
    entry !== upNext[0]
  ) {
    void queue.edit({ label: 'moved up next along', changes: arrangeUpNext(queue, entry, waiting) });
  }
  playEntries(session, [entry]);
}

async function completePath({ session }: Context, typed: string): Promise<string[]> {
  if (isStream(typed)) return [];
  const { directories, songs } = await session.mpd.with({ tags: [] }).lsInfo(directoryOf(typed));
  return [...directories.map(({ path }) => `${path}/`), ...songs.map(({ file }) => file)];
}

export const songCommands: Command[] = [
  {
    name: 'open',
    description: 'Play the song, or open the row',
    topic: 'Lists',
    keys: keys('enter'),
    needs: ['list', 'turn'],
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
      if (entry) jumpTo(session, entry);
    },
  },
  {
    name: 'add',
    description: 'Add to the end: the songs, or a path or URL',
    topic: 'Songs',
    args: [{ name: 'URI', optional: true, takes: 'rest', complete: completePath }],
    keys: keys('a'),
    needs: ['selection', 'queue'],
    repeatable: true,
    run({ session }, [uri]): Done {
      const add = (songs: readonly SongItem[]): void => void append(session, songs);
      return uri === undefined ? withSelectedSongs(session, add) : songsAt(session, uri).then(add);
    },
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
