import { commands, type MpdClient, type SongId } from '../mpd/index.ts';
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
  #last: { id: SongId; setOneshot: boolean } | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
    parts.store.subscribe((state, previous) => {
      if (state.stopAfter || state.sleep) this.#check(state, previous);
    });
  }

  stopAfter(entry: Entry | undefined): void {
    this.#disarm();
    this.#parts.store.setState({ stopAfter: entry });
  }

  sleep(milliseconds: number | undefined): void {
    const { store } = this.#parts;
    clearTimeout(this.#timer);
    this.#disarm();
    store.setState({ sleep: milliseconds === undefined ? undefined : performance.now() + milliseconds });
    if (milliseconds !== undefined)
      this.#timer = setTimeout(() => store.setState({ sleep: 'due' }), milliseconds).unref();
  }

  #check(state: State, previous: State): void {
    const { store, queue, playback, client, tasks } = this.#parts;
    const { status } = state;
    if (!status || state.link.phase !== 'up' || !queue.steady) {
      this.#last = undefined;
      return;
    }
    const chosen = state.stopAfter && queue.successorOf(state.stopAfter);
    if (this.#last) {
      if (status.songId === this.#last.id && status.state !== 'stop' && !startedOver(state, previous)) return;
      this.#disarm();
      store.setState({ stopAfter: undefined, sleep: state.sleep === 'due' ? undefined : state.sleep });
      void tasks.add(playback.control(commands.stop(), { state: 'stop' }));
    } else if (
      status.state === 'play' &&
      status.songId !== undefined &&
      (state.sleep === 'due' || (chosen && chosen === queue.current))
    ) {
      // MPD itself then stops exactly at the end, even if tacet is gone. With repeat on it would not.
      const setOneshot = client.atLeast('0.21') && !status.repeat && !status.single;
      this.#last = { id: status.songId, setOneshot };
      if (setOneshot) void tasks.add(playback.control(commands.single('oneshot')));
    } else if (state.sleep === 'due') store.setState({ sleep: undefined });
    else if (chosen && state.panes.queue !== previous.panes.queue && !queue.rows.includes(chosen))
      store.setState({ stopAfter: undefined });
  }

  #disarm(): void {
    const { playback, tasks } = this.#parts;
    const undo = this.#last?.setOneshot;
    this.#last = undefined;
    if (undo) void tasks.add(playback.control(commands.single(false)));
  }
}
