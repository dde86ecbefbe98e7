import { setTimeout as delay } from 'node:timers/promises';
import { describeSongs } from '../../../model/edit.ts';
import type { Entry } from '../../../model/entry.ts';
import { toSongItem } from '../../../model/items.ts';
import type { Done, Reply } from '../../../model/write-result.ts';
import type { Endless } from '../../../store/peers/endless.ts';
import { endlessPath, writeEndless } from '../../../store/peers/endless.ts';
import type { Job } from '../../../store/peers/jobs.ts';
import type { OrderName } from '../../../store/peers/orders.ts';
import { stopAfterOrder } from '../../../store/peers/timer-orders.ts';
import { roughDuration } from '../../../text/time.ts';
import type { Command, Context, ShellContext } from '../../command.ts';
import { after, editorOnScreen, pointedItem } from '../../targets.ts';
import { oneOf, timeSpan } from '../../values.ts';

/** The daemon that `--local` has just started needs a moment to connect. */
const DAEMON_START_MS = 15_000;
const POLL_MS = 50;

/** The player holds the order itself, so it is in force before the others have heard of it. */
async function share({ orders }: Context, name: OrderName, value: unknown): Promise<void> {
  await orders.give(name, value);
}

/** The shell cannot hold an order, so another tacet must. To withdraw one needs nobody. */
async function handOver(context: ShellContext, job: Job, name: OrderName, value: unknown): Promise<void> {
  const { jobs, orders, backend, options } = context;
  const deadline = Date.now() + (options.local ? DAEMON_START_MS : 0);
  while (!((await jobs.offersFor(job)).length > 0 && (await orders.give(name, value))) && value !== null) {
    if (backend.lacks('channels'))
      throw new Error(`${backend.lacks('channels')}, so ${name} works only in the player`);
    if (!backend.client.supports('sendmessage'))
      throw new Error('MPD wants a password for that: set MPD_HOST to PASSWORD@HOST');
    if (Date.now() >= deadline)
      throw new Error(`Nobody is there to keep ${name} going: start "tacet daemon" or the player`);
    await delay(POLL_MS);
  }
}

function sleepSpan(text: string): number | null {
  return text === 'off' ? null : timeSpan(text);
}

function sleepReply(span: number | null): string {
  return span ? `Will stop after the song that plays in ${roughDuration(span / 1000)}` : 'Sleep timer off';
}

function stopAfter(context: Context, off: boolean): Reply {
  const { store, queue, actions } = context;
  const pointed =
    editorOnScreen(context) === queue ? (pointedItem(context) as Entry | undefined) : queue.current;
  if (!pointed && !off) throw new Error('There is no song to stop after');
  const chosen = store.getState().stopAfter;
  const entry = off || (chosen && pointed === queue.successorOf(chosen)) ? undefined : pointed;
  actions.setStopTimers({ stopAfter: entry });
  // A song that was just added has no id yet.
  const confirmed = queue.sent.then(() => share(context, 'stop-after', stopAfterOrder(entry)));
  return { claim: entry ? `Will stop after ${describeSongs([entry])}` : 'Will play on', confirmed };
}

/** Undefined for `off`. Rejects if there is nothing to pick from. */
async function endlessFrom(context: Context, line: string): Promise<Endless | undefined> {
  if (line === 'off') return undefined;
  const [, albums, source = ''] = /^(albums(?:\s+|$))?(.*)$/s.exec(line.trim()) ?? [];
  const { songsOfSource } = await import('../../../store/search/sources.ts');
  if (source !== '' && (await songsOfSource(context, source)).songs.length === 0)
    throw new Error(`No song is in or matches ${source}`);
  return { unit: albums ? 'albums' : 'songs', source };
}

function endlessReply({ store }: Context, endless: Endless | undefined): string {
  if (!endless) return 'Endless play is off';
  const { status } = store.getState();
  const waits = status?.state === 'stop' && status.queueLength > 0 ? ', once you play' : '';
  return `Endless play adds ${endless.unit} from ${endless.source || 'the whole library'}${waits}`;
}

/** What goes on after it has been asked for, in whichever tacet stays. */
export const orderCommands: readonly Command[] = [
  {
    name: 'stop-after',
    description: 'Stop after this song; again to cancel',
    topic: 'Queue',
    args: [{ name: 'off', optional: true, complete: () => ['off'] }],
    needs: ['selection', 'queue'],
    run(context, [off]): Done {
      if (off !== undefined) oneOf(off, ['off']);
      return after(context.queue.carriedOver(), () => stopAfter(context, off !== undefined));
    },
    shell: {
      description: 'Stop once the current song has played',
      topic: 'Playback',
      async run(context, [off]): Promise<Reply> {
        if (off !== undefined) oneOf(off, ['off']);
        const song = off ? undefined : await context.backend.mpd.currentSong();
        if (!song && !off) throw new Error('There is no song to stop after');
        const item = song && { ...toSongItem(song), id: song.id };
        await handOver(context, 'timers', 'stop-after', stopAfterOrder(item || undefined));
        return item ? `Will stop after ${describeSongs([item])}` : 'Will play on';
      },
    },
  },
  {
    name: 'sleep',
    description: 'Stop after 30m or so, letting the song finish',
    topic: 'Playback',
    args: [{ name: 'TIME|off', complete: () => ['15m', '30m', '45m', '1h', 'off'] }],
    needs: ['server'],
    run(context, [text = '']): Done {
      const span = sleepSpan(text);
      context.actions.setStopTimers({ sleep: span === null ? undefined : performance.now() + span });
      return { claim: sleepReply(span), confirmed: share(context, 'sleep', span) };
    },
    shell: {
      async run(context, [text = '']): Promise<Reply> {
        const span = sleepSpan(text);
        await handOver(context, 'timers', 'sleep', span);
        return sleepReply(span);
      },
    },
  },
  {
    name: 'endless',
    description: 'Keep adding songs or albums as they play',
    topic: 'Playback',
    args: [
      {
        name: '[albums] SOURCE|off',
        optional: true,
        takes: 'rest',
        complete: async ({ smartPlaylists }) => [
          'albums',
          'off',
          ...(await smartPlaylists.everyName().catch(() => [])),
        ],
      },
    ],
    needs: ['server'],
    async run(context, [line = '']): Promise<Reply> {
      const endless = await endlessFrom(context, line);
      const claim = endlessReply(context, endless);
      context.actions.setEndless(endless, true);
      return { claim, confirmed: share(context, 'endless', endless ?? null) };
    },
    shell: {
      async run(context, [line = '']): Promise<Reply> {
        const [endless] = await Promise.all([endlessFrom(context, line), context.playback.refresh()]);
        await handOver(context, 'endless', 'endless', endless ?? null);
        const path = endlessPath(context);
        if (!endless && path) await writeEndless(path, undefined);
        return endlessReply(context, endless);
      },
    },
  },
];
