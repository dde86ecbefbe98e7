import { commands, type MpdClient, type SongId, type Status } from '../mpd/index.ts';
import { isLinkError } from './messages.ts';
import { elapsedAt, type Playback } from './playback.ts';
import type { Entry } from './queue/entry.ts';
import type { Queue } from './queue/queue.ts';
import type { State, Store } from './state.ts';
import type { Tasks } from './tasks.ts';

interface Parts {
  readonly store: Store;
  readonly client: MpdClient;
  readonly tasks: Tasks;
  readonly playback: Playback;
  readonly queue: Queue;
}

/** With repeat and single both on, a song ends by starting again. */
function startedOver(state: State, previous: State): boolean {
  const duration = previous.status?.duration;
  if (!duration || state.status === previous.status) return false;
  return (
    elapsedAt(previous, state.statusAt) > duration - 1 && elapsedAt(state, state.statusAt) < duration / 2
  );
}

/** `stop-after` and `sleep`: both wait for a last song, and stop when it ends. */
export class StopTimers {
  readonly #parts: Parts;
  #timer: NodeJS.Timeout | undefined;
  /** The last song, once it plays. Its id is good for one connection. */
  #last: { id: SongId | undefined; entry: Entry | undefined } | undefined;
  /** We have set `single oneshot`, which stays in MPD whatever becomes of the connection. */
  #ownsOneshot = false;
  /** A status from before this moment is of an earlier connection. */
  #offlineAt = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.store.subscribe((state, previous) => {
      if (state.link.phase !== 'up' || previous.link.phase !== 'up') this.#offlineAt = performance.now();
      if (state.stopAfter || state.sleep || this.#ownsOneshot) this.#check(state, previous);
    });
  }

  /** A sentence about the timer that ends with this tacet, unless MPD is about to stop by itself. */
  get lostOnClosing(): string | undefined {
    const { status, sleep, stopAfter } = this.#parts.store.getState();
    if (this.#last && status?.single && !status.repeat) return undefined;
    if (sleep && stopAfter) return 'The sleep and stop-after timers are off: they need a running tacet';
    if (sleep) return 'The sleep timer is off: it needs a running tacet';
    return stopAfter && 'The stop-after timer is off: it needs a running tacet';
  }

  stopAfter(entry: Entry | undefined): void {
    this.#set({ stopAfter: entry });
  }

  sleep(milliseconds: number | undefined): void {
    const { store } = this.#parts;
    clearTimeout(this.#timer);
    this.#set({ sleep: milliseconds === undefined ? undefined : performance.now() + milliseconds });
    if (milliseconds !== undefined)
      this.#timer = setTimeout(() => store.setState({ sleep: 'due' }), milliseconds).unref();
  }

  #set(timers: Partial<Pick<State, 'sleep' | 'stopAfter'>>): void {
    const { store } = this.#parts;
    this.#last = undefined;
    // Timers change without a connection only when their partition has gone, and its oneshot with it.
    if (store.getState().link.phase !== 'up') this.#ownsOneshot = false;
    store.setState(timers);
  }

  #check(state: State, previous: State): void {
    const { store, queue } = this.#parts;
    const { status } = state;
    const current = status && state.link.phase === 'up' && state.statusAt > this.#offlineAt;
    if (!current || !queue.steady) {
      if (this.#last) this.#last.id = undefined;
      else if (current) this.#releaseOneshot();
      return;
    }
    const chosen = state.stopAfter && queue.successorOf(state.stopAfter);
    const isLast = state.sleep === 'due' || (chosen && chosen === queue.current);
    if (this.#last?.id !== undefined) {
      this.#last.entry ??= queue.current;
      if (status.songId !== this.#last.id || status.state === 'stop' || startedOver(state, previous))
        this.#finish(true);
    } else if (this.#last) this.#rejoin(this.#last.entry, status);
    else if (status.state === 'play' && status.songId !== undefined && isLast) this.#arm(status);
    else if (state.sleep === 'due') store.setState({ sleep: undefined });
    else if (chosen && state.panes.queue !== previous.panes.queue && !queue.rows.includes(chosen))
      store.setState({ stopAfter: undefined });
    else this.#releaseOneshot();
  }

  /** After a reconnect, the last song may still play or may have ended unseen. */
  #rejoin(entry: Entry | undefined, status: Status): void {
    const { queue } = this.#parts;
    if (status.state !== 'stop' && (!entry || queue.successorOf(entry) === queue.current)) this.#arm(status);
    // The oneshot has paused MPD, so if it plays, someone has started it again.
    else this.#finish(!(this.#ownsOneshot && status.state === 'play'));
  }

  #arm({ songId, repeat, single }: Status): void {
    const { queue, playback, client, tasks } = this.#parts;
    this.#last = { id: songId, entry: queue.current };
    // MPD itself then stops exactly at the end, even if tacet is gone. With repeat on it would not.
    if (!client.atLeast('0.21') || repeat || single) return;
    this.#ownsOneshot = true;
    void tasks.add(playback.control(commands.single('oneshot'), { single: 'oneshot' }));
  }

  #finish(stop: boolean): void {
    const { store, playback, tasks } = this.#parts;
    const { sleep } = store.getState();
    this.#set({ stopAfter: undefined, sleep: sleep === 'due' ? undefined : sleep });
    if (stop) void tasks.add(playback.control(commands.stop(), { state: 'stop' }));
  }

  #releaseOneshot(): void {
    const { store, playback, tasks } = this.#parts;
    if (!this.#ownsOneshot) return;
    this.#ownsOneshot = false;
    if (store.getState().status?.single !== 'oneshot') return;
    const released = playback.control(commands.single(false), { single: false }).catch((error) => {
      // It is tried again on the next connection.
      if (isLinkError(error)) this.#ownsOneshot = true;
      throw error;
    });
    void tasks.add(released);
  }
}
