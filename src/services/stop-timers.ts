import { isLinkError } from '../backend/errors.ts';
import type { Status } from '../mpd/index.ts';
import { commands } from '../mpd/index.ts';
import { sleepIn, sleepOrder, stopAfterOrder } from '../store/peers/timer-orders.ts';
import { isOnline } from '../store/session/connection.ts';
import type { Play, PlaybackEvent } from '../store/session/playback-tracker.ts';
import type { SessionState } from '../store/session-state.ts';
import type { RunningService, ServiceContext } from './service.ts';

/** `stop-after` and `sleep`: both wait for a last song, and stop when it ends. Every tacet follows them; one acts. */
export function keepStopTimers({ store, backend, playback, queue, jobs }: ServiceContext): RunningService {
  const { setStopTimers } = store.getState();
  const { tracker } = playback;
  let timer: NodeJS.Timeout | undefined;
  /** The last song, once it plays. */
  let last: Play | undefined;
  /** A tacet has set `single oneshot`, which stays in MPD whatever becomes of the connection. */
  let ownsOneshot = false;
  /** A status from before this moment is of an earlier connection. */
  let offlineAt = 0;

  function arm({ repeat, single }: Status): void {
    last = tracker.play;
    // MPD itself then stops exactly at the end, even if tacet is gone. With repeat on it would not.
    if (backend.lacks('single once') || repeat || single) return;
    ownsOneshot = true;
    jobs.do('timers', () => playback.control(commands.single('oneshot'), { single: 'oneshot' }));
  }

  function releaseOneshot({ single }: Status): void {
    ownsOneshot = false;
    if (single !== 'oneshot') return;
    jobs.do('timers', () =>
      playback.control(commands.single(false), { single: false }).catch((error) => {
        // It is tried again on the next connection.
        if (isLinkError(error)) ownsOneshot = true;
        throw error;
      }),
    );
  }

  function check(state: SessionState): void {
    const { status, sleep, stopAfter, queueRows } = state;
    if (!status || !isOnline(state) || state.statusAt <= offlineAt) return;
    if (last) {
      // A restart of MPD forgets the oneshot.
      if (last === tracker.play && ownsOneshot && !status.single && status.state === 'play') arm(status);
      return;
    }
    const chosen = queue.steady && stopAfter ? queue.successorOf(stopAfter) : undefined;
    const isLast = sleep === 'due' || (chosen !== undefined && chosen === queue.current);
    if (isLast && status.state === 'play') {
      if (tracker.play) arm(status);
    } else if (sleep === 'due') setStopTimers({ sleep: undefined });
    else if (chosen && !queueRows.includes(chosen)) setStopTimers({ stopAfter: undefined });
    else if (ownsOneshot) releaseOneshot(status);
  }

  function follow(state: SessionState, previous: SessionState): void {
    if (!isOnline(state) || !isOnline(previous)) offlineAt = performance.now();
    if (state.sleep !== previous.sleep || state.stopAfter !== previous.stopAfter) {
      last = undefined;
      // Timers change without a connection only when their partition has gone, and its oneshot with it.
      if (!isOnline(state)) ownsOneshot = false;
      clearTimeout(timer);
      if (typeof state.sleep === 'number')
        timer = setTimeout(() => setStopTimers({ sleep: 'due' }), state.sleep - performance.now()).unref();
    }
    if (state.stopAfter || state.sleep || ownsOneshot) check(store.getState());
  }

  function onPlayback(event: PlaybackEvent): void {
    if (event.type !== 'ended' || event.play !== last) return;
    // The oneshot has paused MPD, so if it plays, someone has started it again.
    const isRestarted = event.unseen && ownsOneshot && event.status.state === 'play';
    const { sleep } = store.getState();
    setStopTimers({ stopAfter: undefined, sleep: sleep === 'due' ? undefined : sleep });
    if (!isRestarted) jobs.do('timers', () => playback.control(commands.stop(), { state: 'stop' }));
  }

  const stops = [store.subscribe(follow), playback.events.on(onPlayback), () => clearTimeout(timer)];
  return {
    stop(): void {
      for (const stop of stops) stop();
    },
    farewell(): string | undefined {
      const { status, sleep, stopAfter } = store.getState();
      if ((last && status?.single && !status.repeat) || jobs.othersFor('timers').length > 0) return undefined;
      if (sleep && stopAfter) return 'The sleep and stop-after timers are off: they need a running tacet';
      if (sleep) return 'The sleep timer is off: it needs a running tacet';
      return stopAfter && 'The stop-after timer is off: it needs a running tacet';
    },
  };
}

/** Keeps a copy of the stop timers that any tacet sets, and passes them on to one that comes later. */
export function shareStopTimers({ store, queue, jobs, orders, tasks }: ServiceContext): RunningService {
  const { setStopTimers } = store.getState();
  let latest: unknown;
  const takeStopAfter = async (value: unknown): Promise<void> => {
    latest = value;
    const { id, file } = Object(value) as Record<string, unknown>;
    if (value !== null) await queue.upToDate().then(() => queue.complete());
    if (latest === value)
      setStopTimers({ stopAfter: queue.rows.find((row) => row.id === id && row.track.file === file) });
  };

  jobs.offer('timers', true);
  orders.keep('sleep', {
    value: () => sleepOrder(store.getState().sleep),
    take: (value) => setStopTimers({ sleep: sleepIn(value) }),
  });
  orders.keep('stop-after', {
    value(): unknown {
      const { stopAfter } = store.getState();
      return stopAfterOrder(stopAfter && queue.successorOf(stopAfter));
    },
    take: (value) => void tasks.add(takeStopAfter(value)),
  });
  return { stop: () => jobs.offer('timers', false) };
}
