import { isDeepStrictEqual } from 'node:util';
import type { Subsystem } from '../client/events.ts';
import type { Runner } from '../client/runner.ts';
import type { QueueSong } from '../protocol/song.ts';
import { commands } from '../protocol/table.ts';
import type { Status } from '../protocol/topics/status.ts';
import type { Emitter } from './emitter.ts';
import { Feed } from './feed.ts';

interface Snapshot {
  status: Status;
  song: QueueSong | undefined;
}

const SHOWN_IN_STATUS: readonly Subsystem[] = [
  'player',
  'mixer',
  'options',
  'playlist',
  'update',
  'output',
  'partition',
];

/** Reads the status and the current song whenever they may have changed, while anything listens. */
export class StatusWatch {
  readonly #emitter: Emitter;
  readonly #mpd: Runner;
  readonly #isConnected: () => boolean;
  readonly #feed = new Feed<Snapshot>((publish) => this.#start(publish));
  #publish: ((snapshot: Snapshot) => void) | undefined;
  #isReading = false;
  #isStale = false;

  constructor(emitter: Emitter, mpd: Runner, isConnected: () => boolean) {
    this.#emitter = emitter;
    this.#mpd = mpd;
    this.#isConnected = isConnected;
  }

  /** `event` is one of STATUS_EVENTS. */
  on(event: string, listener: (value: unknown) => void): () => void {
    let last: { value: unknown } | undefined;
    return this.#watch(({ status, song }) => {
      const field = event.slice('status:'.length) as keyof Status;
      const value = event === 'song' ? song : event === 'status' ? status : status[field];
      // A song that is moved in the queue is still the same song.
      const compared = event === 'song' ? song && [song.id, song.file, song.tags] : value;
      if (last && isDeepStrictEqual(last.value, compared)) return;
      last = { value: compared };
      listener(value);
    });
  }

  onTick(listener: (elapsed: number) => void): () => void {
    let timer: NodeJS.Timeout | undefined;
    const stopHearingConnection = this.#emitter.on('connection', () => clearTimeout(timer));
    const stopWatching = this.#watch(({ status: { state, elapsed = 0, duration = Infinity } }) => {
      clearTimeout(timer);
      const began = performance.now() - elapsed * 1000;
      const tickAfter = (second: number): void => {
        const now = (): number => (performance.now() - began) / 1000;
        const tick = (): void => {
          // Timers may fire a little early, or very late.
          const reached = Math.max(second + 1, Math.floor(now()));
          if (reached > duration) return;
          tickAfter(reached);
          listener(reached);
        };
        timer = setTimeout(tick, Math.max(0, second + 1 - now()) * 1000);
      };
      if (state === 'play') tickAfter(Math.floor(elapsed));
    });
    return () => {
      clearTimeout(timer);
      stopHearingConnection();
      stopWatching();
    };
  }

  #watch(listener: (snapshot: Snapshot) => void): () => void {
    const stop = this.#feed.on(listener);
    this.refresh();
    return stop;
  }

  #start(publish: (snapshot: Snapshot) => void): () => void {
    this.#publish = publish;
    const stops = [
      this.#emitter.on('connection', () => this.refresh()),
      this.#emitter.on('change', (changed) => {
        if (changed.some((subsystem) => SHOWN_IN_STATUS.includes(subsystem))) this.refresh();
      }),
    ];
    return () => {
      this.#publish = undefined;
      for (const stop of stops) stop();
    };
  }

  refresh(): void {
    this.#isStale = true;
    if (this.#isReading) return;
    this.#isReading = true;
    queueMicrotask(() => void this.#read());
  }

  async #read(): Promise<void> {
    while (this.#isStale && this.#publish && this.#isConnected()) {
      this.#isStale = false;
      // A failure means a lost connection or missing rights. The next connection or login reads again.
      const reply = await this.#mpd.batch([commands.status(), commands.currentSong()]).catch(() => undefined);
      // A reply that comes during the closing would start the ticks again.
      if (reply && this.#isConnected()) this.#publish?.({ status: reply[0], song: reply[1] });
    }
    this.#isReading = false;
  }
}
