import { describeSongs } from '../../store/editor.ts';
import type { SongItem } from '../../store/items.ts';
import { cursorItem, withCursorOn } from '../../store/list.ts';
import { say, UsageError } from '../../store/messages.ts';
import { isMopidy } from '../../store/mopidy.ts';
import { queueList, updateActive } from '../../store/panes.ts';
import { runAtEnd, without } from '../../store/queue/change.ts';
import { type Attributes, type Entry, entriesIn } from '../../store/queue/entry.ts';
import { arrangeUpNext } from '../../store/queue/up-next.ts';
import { rangeWithin, wholeFinder } from '../../store/queue/whole-song.ts';
import type { Session } from '../../store/session.ts';
import { randomAlbums, randomSongs } from '../../store/sources/lookup.ts';
import { count } from '../../text/count.ts';
import { clock, roughDuration } from '../../text/duration.ts';
import { type Command, type Context, type Done, keys } from '../command.ts';
import { after, editorOnScreen, listOnScreen, takeSelection, withSelectedSongs } from '../targets.ts';
import { oneOf, seconds, timeSpan, wholeNumber } from '../values.ts';
import { append, insertion } from './songs.ts';

function offQueue({ session }: Context): string | undefined {
  return editorOnScreen(session) === session.queue ? undefined : 'That works on songs in the queue';
}

function lacking(what: string): (context: Context) => string | undefined {
  return (context) => (isMopidy(context.session.client) ? `Mopidy has no ${what}` : offQueue(context));
}

function setAttributes(
  { queue }: Session,
  changes: readonly [Entry, Partial<Attributes>][],
  label: string,
): void {
  const attributes = new Map<Entry, Attributes>();
  for (const [entry, change] of changes) {
    const { priority, range } = queue.attributesOf(entry);
    attributes.set(entry, { priority, range, ...change });
  }
  void queue.edit({ label, changes: [{ type: 'set', attributes, direct: true }] });
}

async function setRange({ session }: Context, [from, to]: readonly string[]): Promise<void> {
  const part =
    from === undefined ? undefined : { start: seconds(from), ...(to !== undefined && { end: seconds(to) }) };
  if (part?.end !== undefined && part.end <= part.start)
    throw new UsageError(`The end, ${to}, must come after the start`);
  const entries = entriesIn(takeSelection(session));
  const findWhole = wholeFinder(session.mpd);
  const songs = await Promise.all(entries.map(async (entry) => ({ entry, whole: await findWhole(entry) })));
  const lengths = songs.map(({ whole }) => whole.duration ?? Number.POSITIVE_INFINITY);
  const short = part && entries[lengths.findIndex((length) => part.start >= length)];
  if (short) throw new UsageError(`${from} is past the end of ${describeSongs([short])}`);
  const what = describeSongs(entries);
  const end = part?.end ?? Number.POSITIVE_INFINITY;
  const label = part
    ? `limited ${what} to ${clock(part.start)}–${lengths.some((length) => end < length) ? clock(end) : 'end'}`
    : `made ${what} play whole`;
  setAttributes(
    session,
    songs.map(({ entry, whole }) => [entry, { range: rangeWithin(whole, part) }]),
    label,
  );
}

function stopAfter(context: Context, off: boolean): void {
  const { store, queue, timers } = context.session;
  const pointed = offQueue(context)
    ? queue.current
    : (cursorItem(listOnScreen(context.session)) as Entry | undefined);
  if (!pointed && !off) throw new Error('There is no song to stop after');
  const chosen = store.getState().stopAfter;
  const entry = off || (chosen && pointed === queue.successorOf(chosen)) ? undefined : pointed;
  timers.stopAfter(entry);
  say(store, entry ? `Will stop after ${describeSongs([entry])}` : 'Will play on');
}

function queueUpNext(session: Session, songs: readonly SongItem[], inQueue: boolean): void {
  const { queue, store } = session;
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
  void queue.edit({ label, changes });
}

export const queueCommands: Command[] = [
  {
    name: 'up-next',
    description: 'Play next, in the order chosen; again to take off',
    topic: 'Songs',
    keys: keys('e'),
    needs: ['selection', 'queue'],
    repeatable: true,
    unavailable: ({ session: { client, store } }) =>
      isMopidy(client) && store.getState().status?.random
        ? 'Mopidy has no up next while random is on'
        : undefined,
    run({ session }): Done {
      if (editorOnScreen(session) !== session.queue)
        return withSelectedSongs(session, (songs) => queueUpNext(session, songs, false));
      const list = listOnScreen(session);
      const entries = entriesIn(takeSelection(session));
      // The cursor stays in this part of the queue, ready for the next choice.
      const [stay] = without(entriesIn(list.shown.slice(list.cursor)), entries);
      queueUpNext(session, entries, true);
      if (stay) updateActive(session.store, (moved) => withCursorOn(moved, stay));
    },
  },
  {
    name: 'playing',
    description: 'Go to the playing song',
    topic: 'Queue',
    keys: keys('o'),
    needs: ['queue'],
    run({ session: { store, queue } }): Done {
      if (!queue.showCurrent()) throw new Error('Nothing is playing');
      store.setState({ screen: 'queue', overlay: undefined });
    },
  },
  {
    name: 'trim',
    description: 'Remove the songs before the playing one',
    topic: 'Queue',
    needs: ['queue'],
    shell: {},
    run({ session: { store, queue } }): Done {
      if (!queue.current) throw new Error('Nothing is playing');
      const rest = queue.rows.slice(queue.rows.indexOf(queue.current));
      const entries = without(entriesIn(queueList(store.getState())?.shown ?? []), rest);
      if (entries.length === 0) say(store, 'Nothing comes before the playing song');
      else
        void queue.edit({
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
    unavailable: lacking('priorities'),
    run({ session }, [text = '']): Done {
      const priority = wholeNumber(text, 'a priority', 0, 255);
      const entries = entriesIn(takeSelection(session));
      setAttributes(
        session,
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
    async run({ session }, [text = '', unit = 'songs']): Promise<void> {
      const wanted = wholeNumber(text, 'a count', 1, 100_000);
      const songs = await (oneOf(unit, ['songs', 'albums']) === 'songs' ? randomSongs : randomAlbums)(
        session,
        wanted,
      );
      if (songs.length === 0) throw new Error(`The library has no ${unit}`);
      append(session, songs);
    },
  },
  {
    name: 'stop-after',
    description: 'Stop once this song has played; again to cancel',
    topic: 'Queue',
    args: [{ name: 'off', optional: true, complete: () => ['off'] }],
    needs: ['selection', 'queue'],
    run(context, [off]): Done {
      if (off !== undefined) oneOf(off, ['off']);
      return after(context.session.queue.carriedOver(), () => stopAfter(context, off !== undefined));
    },
  },
  {
    name: 'sleep',
    description: 'Stop after 30m or so, letting the song finish',
    topic: 'Playback',
    args: [{ name: 'TIME|off', complete: () => ['15m', '30m', '45m', '1h', 'off'] }],
    needs: ['server'],
    run({ session: { store, timers } }, [text = '']): Done {
      const span = text === 'off' ? undefined : timeSpan(text);
      timers.sleep(span);
      say(
        store,
        span ? `Will stop after the song that plays in ${roughDuration(span / 1000)}` : 'Sleep timer off',
      );
    },
  },
];
