import { type Change, type Run, restoreAttributes, runAt, runAtEnd, without } from '../../../model/change.ts';
import { describeSongs, newEntries, skippedNote } from '../../../model/edit.ts';
import type { Entry } from '../../../model/entry.ts';
import { opens, type SongItem } from '../../../model/items.ts';
import { directoryOf, isStream } from '../../../model/track.ts';
import { arrangeUpNext } from '../../../model/up-next.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import { commands } from '../../../mpd/index.ts';
import { addToUnread } from '../../../store/queue/append-unseen.ts';
import { cursorItem, withMarks } from '../../../store/ui/list.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { ShellContext } from '../../command.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { listOnScreen, withPlayableSongs } from '../../targets.ts';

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

/** `remark` ends the message. */
export function append(context: Context, songs: readonly SongItem[], remark = ''): Done {
  const { queue } = context;
  if (queue.mirrored) {
    const { entries, changes, note } = insertion(songs, runAtEnd);
    return queue.edit({ label: `added ${describeSongs(entries)}${note}${remark}`, changes });
  }
  // A track of a cue sheet has no URI of its own; only the mirror's delivery can add it.
  if (songs.some((song) => song.range)) return queue.reload().then(() => append(context, songs));
  return addToUnread(context, songs);
}

/** Plays the first of these entries that MPD has, once it has them. */
export function playEntries(
  { queue, playback, tasks, upNext }: Context,
  entries: readonly Entry[],
  sent = queue.sent,
): void {
  const command = sent.then(() => {
    const id = entries.find((entry) => entry.id !== undefined)?.id;
    return id === undefined ? undefined : commands.playId(id);
  });
  void tasks.add(playback.control(command, { state: 'play' }));
  upNext.mend();
}

function replaceQueue(context: Context, songs: readonly SongItem[], what = describeSongs(songs)): Reply {
  const { queue } = context;
  const { entries, changes, note } = insertion(songs, runAtEnd);
  const write = queue.edit({
    label: `replaced the queue with ${what}${note}`,
    changes: [{ type: 'remove', entries: queue.rows }, ...changes],
  });
  playEntries(context, entries);
  return write;
}

export function addAndPlay(context: Context, songs: readonly SongItem[], what?: string): Reply {
  const { queue } = context;
  const next = queue.current ? queue.rows.indexOf(queue.current) + 1 : 0;
  const { entries, changes, note } = insertion(songs, (added) =>
    next > 0 ? runAt(queue.rows, next, added) : runAtEnd(added),
  );
  const write = queue.edit({ label: `added and played ${what ?? describeSongs(entries)}${note}`, changes });
  playEntries(context, entries);
  return write;
}

/** With random off, up next is a place in the queue, so it moves along when the user jumps. */
function jumpTo(context: Context, entry: Entry): void {
  const { queue, store } = context;
  const { upNext, status } = store.getState();
  const waiting = without(upNext, [entry]);
  if (
    waiting.length > 0 &&
    !status?.random &&
    queue.rows[queue.rows.indexOf(entry) + 1] !== upNext[0] &&
    entry !== upNext[0]
  ) {
    queue.edit({ label: 'moved up next along', changes: arrangeUpNext(queue, entry, waiting) });
  }
  playEntries(context, [entry]);
}

export async function completePath(context: Context, typed: string): Promise<string[]> {
  if (isStream(typed)) return [];
  const { directories, songs } = await context.backend.mpd.with({ tags: [] }).lsInfo(directoryOf(typed));
  return [...directories.map(({ path }) => `${path}/`), ...songs.map(({ file }) => file)];
}

async function addFromShell(context: ShellContext, given: readonly string[]): Promise<Reply> {
  if (given.includes('')) throw new UsageError('A URI is empty; "/" stands for the whole library');
  const names = given.length === 0 || given.join() === '-' ? await context.readLines() : given;
  if (names.length > 0) return append(context, await context.references.songsAtEach(names));
}

export const songCommands: Command[] = [
  {
    name: 'open',
    description: 'Play the song, or open the row',
    topic: 'Lists',
    keys: keys('enter'),
    needs: ['list', 'turn'],
    run(context): Done {
      const { execute } = context;
      const list = listOnScreen(context);
      const item = cursorItem(list);
      if (item?.kind === 'line') return item.choose?.();
      if (opens(item)) context.actions.stepColumn(1);
      else if (item) execute('play-selection');
    },
  },
  {
    name: 'play-selection',
    description: 'Play now, adding to the queue if need be',
    topic: 'Songs',
    needs: ['selection', 'queue-in-view'],
    run(context): Done {
      const list = listOnScreen(context);
      if (list.source.id !== 'queue')
        return withPlayableSongs(context, (songs) => addAndPlay(context, songs));
      const entry = (context.addressed?.[0] ?? cursorItem(list)) as Entry | undefined;
      if (entry) jumpTo(context, entry);
    },
  },
  {
    name: 'add',
    description: 'Add to the end: the songs, or a path or URL',
    topic: 'Songs',
    args: [{ name: 'URI', optional: true, takes: 'rest', complete: completePath }],
    keys: keys('a'),
    needs: ['selection', 'queue-in-view'],
    shell: {
      description: 'Add songs, folders or URLs, or those on standard input',
      args: [{ name: 'URI', optional: true, takes: 'many', complete: completePath }],
      run: addFromShell,
    },
    repeatable: true,
    run(context, [uri]): Done {
      if (uri !== undefined && context.addressed) throw new UsageError('Give an address or a URI, not both');
      const add = (songs: readonly SongItem[]): Done => append(context, songs);
      return uri === undefined ? withPlayableSongs(context, add) : context.references.songsAt(uri).then(add);
    },
  },
  {
    name: 'add-all',
    description: 'Add every row that the filter shows',
    topic: 'Songs',
    needs: ['list', 'queue'],
    run(context): Done {
      const { execute } = context;
      context.actions.updateActive((list) => withMarks(list, list.shown, 'add'));
      execute('add');
    },
  },
  {
    name: 'replace',
    description: 'Replace the queue and play',
    topic: 'Songs',
    keys: keys('A'),
    needs: ['selection', 'queue'],
    run: (context) => withPlayableSongs(context, (songs) => replaceQueue(context, songs)),
  },
];
