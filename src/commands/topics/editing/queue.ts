import type { Feature } from '../../../backend/backend.ts';
import { runAtEnd, without } from '../../../model/change.ts';
import { describeSongs } from '../../../model/edit.ts';
import { type Attributes, type Entry, entriesIn } from '../../../model/entry.ts';
import type { SongItem } from '../../../model/items.ts';
import { rangeWithin, wholeFinder } from '../../../model/library/whole-song.ts';
import { arrangeUpNext } from '../../../model/up-next.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import { randomAlbums } from '../../../store/catalogue/albums.ts';
import { queueList } from '../../../store/ui/browsers.ts';
import { withCursorOn } from '../../../store/ui/list.ts';
import { UsageError } from '../../../system/usage-error.ts';
import { clock } from '../../../text/time.ts';
import { count } from '../../../text/wording.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { onRows } from '../../shell/on-rows.ts';
import { editorOnScreen, listOnScreen, takeSelection, withPlayableSongs } from '../../targets.ts';
import { oneOf, seconds, wholeNumber } from '../../values.ts';
import { shuffleLibraryCommand } from './shuffling-library.ts';
import { append, insertion } from './songs.ts';

function offQueue(context: Context): string | undefined {
  return editorOnScreen(context) === context.queue ? undefined : 'That works on songs in the queue';
}

function lacking(feature: Feature): (context: Context) => string | undefined {
  return (context) => context.backend.lacks(feature) ?? offQueue(context);
}

function setAttributes(
  { queue }: Context,
  changes: readonly [Entry, Partial<Attributes>][],
  label: string,
): Reply {
  const attributes = new Map<Entry, Attributes>();
  for (const [entry, change] of changes) {
    const { priority, range } = queue.attributesOf(entry);
    attributes.set(entry, { priority, range, ...change });
  }
  return queue.edit({ label, changes: [{ type: 'set', attributes, direct: true }] });
}

async function setRange(context: Context, [from, to]: readonly string[]): Promise<Reply> {
  const part =
    from === undefined ? undefined : { start: seconds(from), ...(to !== undefined && { end: seconds(to) }) };
  if (part?.end !== undefined && part.end <= part.start)
    throw new UsageError(`The end, ${to}, must come after the start`);
  const entries = entriesIn(takeSelection(context));
  const findWhole = wholeFinder(context.backend.mpd);
  const songs = await Promise.all(entries.map(async (entry) => ({ entry, whole: await findWhole(entry) })));
  const lengths = songs.map(({ whole }) => whole.duration ?? Number.POSITIVE_INFINITY);
  const short = part && entries[lengths.findIndex((length) => part.start >= length)];
  if (short) throw new UsageError(`${from} is past the end of ${describeSongs([short])}`);
  const what = describeSongs(entries);
  const end = part?.end ?? Number.POSITIVE_INFINITY;
  const label = part
    ? `limited ${what} to ${clock(part.start)}–${lengths.some((length) => end < length) ? clock(end) : 'end'}`
    : `made ${what} play whole`;
  return setAttributes(
    context,
    songs.map(({ entry, whole }) => [entry, { range: rangeWithin(whole, part) }]),
    label,
  );
}

function queueUpNext(context: Context, songs: readonly SongItem[], inQueue: boolean): Reply {
  const { queue, store } = context;
  const { current } = queue;
  const waiting = store.getState().upNext;
  const added = inQueue ? undefined : insertion(songs, runAtEnd);
  const chosen = added?.entries ?? entriesIn(songs).filter((entry) => entry !== current);
  if (chosen.length === 0) throw new Error('That song is the current one');
  const leaving = without(chosen, waiting).length === 0;
  const list = [...without(waiting, chosen), ...(leaving ? [] : chosen)];
  const changes = arrangeUpNext(queue, current, list, {
    fresh: added?.entries,
    dropped: leaving ? chosen : [],
  });
  const label = leaving
    ? `took ${describeSongs(chosen)} off up next`
    : `put ${describeSongs(chosen)} up next${added?.note ?? ''}`;
  return queue.edit({ label, changes });
}

export const queueCommands: Command[] = [
  {
    name: 'up-next',
    description: 'Play next, in the order chosen; again to take off',
    topic: 'Songs',
    keys: keys('e'),
    needs: ['selection', 'queue'],
    repeatable: true,
    shell: onRows('up-next', { queue: 'always' }),
    unavailable: ({ backend, store }) =>
      store.getState().status?.random ? backend.lacks('up next in random order') : undefined,
    run(context): Done {
      if (editorOnScreen(context) !== context.queue)
        return withPlayableSongs(context, (songs) => queueUpNext(context, songs, false));
      const list = listOnScreen(context);
      const entries = entriesIn(takeSelection(context));
      // The cursor stays in this part of the queue, ready for the next choice.
      const [stay] = without(entriesIn(list.shown.slice(list.cursor)), entries);
      const write = queueUpNext(context, entries, true);
      if (stay) context.actions.updateActive((moved) => withCursorOn(moved, stay));
      return write;
    },
  },
  {
    name: 'playing',
    description: 'Go to the playing song',
    topic: 'Queue',
    keys: keys('o'),
    needs: ['queue'],
    run({ actions, queue: { current } }): Done {
      if (!current) throw new Error('Nothing is playing');
      actions.updateColumn('queue', 0, (list) => withCursorOn(list, current));
      actions.showScreen('queue');
    },
  },
  {
    name: 'trim',
    description: 'Remove the songs before the playing one',
    topic: 'Queue',
    needs: ['queue'],
    shell: {},
    run({ store, queue }): Done {
      if (!queue.current) throw new Error('Nothing is playing');
      const rest = queue.rows.slice(queue.rows.indexOf(queue.current));
      const entries = without(entriesIn(queueList(store.getState())?.shown ?? []), rest);
      if (entries.length === 0) return 'Nothing comes before the playing song';
      return queue.edit({
        label: `trimmed ${count(entries.length, 'song')}`,
        changes: [{ type: 'remove', entries }],
      });
    },
  },
  {
    name: 'priority',
    description: 'Set the priority for random play, 0 to 255',
    topic: 'Queue',
    args: [{ name: 'N' }],
    needs: ['selection', 'queue'],
    repeatable: true,
    shell: onRows('priority', { queue: 'only' }),
    unavailable: lacking('priorities'),
    run(context, [text = '']): Done {
      const priority = wholeNumber(text, 'a priority', 0, 255);
      const entries = entriesIn(takeSelection(context));
      return setAttributes(
        context,
        entries.map((entry) => [entry, { priority }]),
        `gave ${describeSongs(entries)} priority ${priority}`,
      );
    },
  },
  {
    name: 'range',
    description: 'Play only part of the song; alone, all of it',
    topic: 'Queue',
    args: [
      { name: 'START', optional: true },
      { name: 'END', optional: true },
    ],
    needs: ['selection', 'queue'],
    repeatable: true,
    unavailable: lacking('ranges'),
    run: setRange,
  },
  {
    name: 'random-add',
    description: 'Add songs or albums picked at random',
    topic: 'Queue',
    args: [{ name: 'N' }, { name: 'songs|albums', optional: true, complete: () => ['songs', 'albums'] }],
    needs: ['queue'],
    shell: { needs: ['server'] },
    repeatable: true,
    async run(context, [text = '', unit = 'songs']): Promise<Reply> {
      const wanted = wholeNumber(text, 'a count', 1, 100_000);
      const songs = await (oneOf(unit, ['songs', 'albums']) === 'songs'
        ? context.backend.library.randomSongs(wanted)
        : randomAlbums(context, wanted));
      if (songs.length === 0) throw new Error(`The library has no ${unit}`);
      return append(context, await context.references.playable(songs));
    },
  },
  shuffleLibraryCommand,
];
