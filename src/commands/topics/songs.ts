import { commands } from '../../mpd/index.ts';
import { describeSongs, newEntries, skippedNote } from '../../store/editor.ts';
import { type SongItem, songItem } from '../../store/items.ts';
import { cursorItem, withMarks } from '../../store/list.ts';
import { UsageError } from '../../store/messages.ts';
import { isMopidy } from '../../store/mopidy.ts';
import { stepColumn, updateActive } from '../../store/panes.ts';
import { appendUnseen } from '../../store/queue/append-unseen.ts';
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
import { bareTrack, directoryOf, isStream } from '../../store/track.ts';
import { type Command, type Context, type Done, keys } from '../command.ts';
import type { ShellContext } from '../shell/shell.ts';
import { listOnScreen, withSelectedSongs } from '../targets.ts';

export interface Insertion {
  readonly entries: Entry[];
  readonly changes: Change[];
  /** The end of the message, if some songs were left out. */
  readonly note: string;
}

export function insertion(
  songs: readonly SongItem[],
  place: (entries: Entry[]) => Run,
  keepsMissing = false,
): Insertion {
  const entries = newEntries(songs.filter((song) => keepsMissing || !song.missing));
  if (entries.length === 0) throw new Error(`Not in the library: ${describeSongs(songs)}`);
  const changes: Change[] = [
    { type: 'insert', runs: [place(entries)], direct: true },
    restoreAttributes(entries, (entry) => entry),
  ];
  return { entries, changes, note: skippedNote(songs.length - entries.length) };
}

export function append(session: Session, songs: readonly SongItem[]): void {
  const { queue, tasks } = session;
  if (queue.mirrored) {
    const { entries, changes, note } = insertion(songs, runAtEnd);
    void queue.edit({ label: `added ${describeSongs(entries)}${note}`, changes });
  } else if (songs.some((song) => song.range)) {
    // A track of a cue sheet has no URI of its own; only the mirror's delivery can add it.
    void tasks.add(queue.reload().then(() => append(session, songs)));
  } else void tasks.add(appendUnseen(session, songs));
}

/** Plays the first of these entries that MPD has, once it has them. */
export function playEntries({ queue, playback, tasks, upNext }: Session, entries: readonly Entry[]): void {
  const command = queue.sent.then(() => {
    const id = entries.find((entry) => entry.id !== undefined)?.id;
    return id === undefined ? undefined : commands.playId(id);
  });
  void tasks.add(playback.control(command, { state: 'play' }));
  upNext.mend();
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

export async function completePath({ session }: Context, typed: string): Promise<string[]> {
  if (isStream(typed)) return [];
  const { directories, songs } = await session.mpd.with({ tags: [] }).lsInfo(directoryOf(typed));
  return [...directories.map(({ path }) => `${path}/`), ...songs.map(({ file }) => file)];
}

/** MPD expands folders by itself, so only playlists are looked up: a pipe may bring 100,000 names. */
async function addFromShell({ session, readLines }: ShellContext, given: readonly string[]): Promise<void> {
  if (given.includes('')) throw new UsageError('A URI is empty; "/" stands for the whole library');
  const parts: SongItem[][] = [];
  for (const uri of given.length === 0 || given.join() === '-' ? await readLines() : given) {
    const lookUp = /\.(m3u8?|pls|xspf|asx|cue)$/i.test(uri) || isMopidy(session.client);
    const name = isStream(uri) ? uri : uri.replace(/(?<=.)\/+$/, '');
    parts.push(lookUp ? await songsAt(session, uri) : [songItem(bareTrack(name))]);
  }
  if (parts.length > 0) append(session, parts.flat());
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
    shell: {
      description: 'Add songs, folders or URLs, or those on standard input',
      args: [{ name: 'URI', optional: true, takes: 'many', complete: completePath }],
      run: addFromShell,
    },
    repeatable: true,
    run({ session }, [uri]): Done {
      const add = (songs: readonly SongItem[]): void => append(session, songs);
      return uri === undefined ? withSelectedSongs(session, add) : songsAt(session, uri).then(add);
    },
  },
  {
    name: 'add-all',
    description: 'Add every row that the filter shows',
    topic: 'Songs',
    needs: ['list', 'queue'],
    run({ session, execute }): Done {
      updateActive(session.store, (list) => withMarks(list, list.shown, 'add'));
      execute('add');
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
