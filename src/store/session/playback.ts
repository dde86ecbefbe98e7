import type { Track } from '../../model/track.ts';
import { isStream, toTrack } from '../../model/track.ts';
import type { Subsystem } from '../../mpd/index.ts';
import { type Command, commands, type MpdCommands, type Status } from '../../mpd/index.ts';
import { Listeners } from '../../system/listeners.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { ConnectionSlice } from './connection.ts';
import { isOnline } from './connection.ts';
import type { PlaybackEvent } from './playback-tracker.ts';
import { PlaybackTracker } from './playback-tracker.ts';
import type { ServerChanges } from './server-changes.ts';
import type { SetState, StoreOf } from './slice.ts';

export interface PlaybackSlice {
  /** MPD's, with what was asked of it since on top. */
  readonly status: Status | undefined;
  /** When `status` was true, by `performance.now()`. */
  readonly statusAt: number;
  readonly current: Track | undefined;
  confirmStatus(status: Status, current: Track | undefined): void;
  expectStatus(status: Status): void;
  forgetStatus(): void;
}

export function createPlaybackSlice(set: SetState<PlaybackSlice>): PlaybackSlice {
  return {
    status: undefined,
    statusAt: 0,
    current: undefined,
    confirmStatus: (status, current) => set({ status, current, statusAt: performance.now() }),
    expectStatus: (status) => set({ status, statusAt: performance.now() }),
    forgetStatus: () => set({ status: undefined, current: undefined }),
  };
}

export type PlaybackState = PlaybackSlice & ConnectionSlice;
export type PlaybackPosition = Pick<PlaybackState, 'status' | 'statusAt' | 'connection'>;

const STATUS_SUBSYSTEMS: readonly Subsystem[] = [
  'player',
  'mixer',
  'options',
  'playlist',
  'update',
  'output',
  'partition',
];

/** MPD sends nothing as time passes, so the position is worked out from the last status. */
export function elapsedAt({ status, statusAt, connection }: PlaybackPosition, now: number): number {
  if (status?.elapsed === undefined) return 0;
  const running = status.state === 'play' && connection.phase === 'up';
  const elapsed = status.elapsed + (running ? (now - statusAt) / 1000 : 0);
  return status.duration ? Math.min(elapsed, status.duration) : elapsed;
}

/** A file, too, may have no length that MPD knows. */
export function isLive({ status, current }: Pick<PlaybackSlice, 'status' | 'current'>): boolean {
  return !status?.duration && current !== undefined && isStream(current.file);
}

/** Keeps `status` and `current` in the store, and sends the commands that change them. */
export class Playback {
  readonly refresh: () => Promise<void>;
  readonly events = new Listeners<PlaybackEvent>();
  readonly tracker = new PlaybackTracker();
  readonly #store: StoreOf<PlaybackState>;
  readonly #mpd: MpdCommands;
  #unanswered = 0;
  #sent = 0;
  readonly #commands = new SerialQueue();
  #latest: Promise<unknown> = Promise.resolve();

  constructor(store: StoreOf<PlaybackState>, mpd: MpdCommands, tasks: Tasks, changes: ServerChanges) {
    this.#store = store;
    this.#mpd = mpd;
    this.refresh = tasks.coalesced(() => this.#read());
    changes.watch(STATUS_SUBSYSTEMS, () => void this.refresh());
    store.subscribe((state, previous) => {
      if (isOnline(previous) && !isOnline(state)) this.tracker.interrupt(performance.now());
    });
  }

  /** Resolves once MPD has answered every command given so far. */
  get answered(): Promise<unknown> {
    return this.#latest;
  }

  /**
   * Sends a command, in order with earlier ones, and shows `expected` at once. The next key
   * builds on that, so a held `+` loses no step however slow the link is.
   */
  async control(
    command: Command<unknown> | Promise<Command<unknown> | undefined>,
    expected?: Partial<Status>,
  ): Promise<void> {
    const state = this.#store.getState();
    if (expected && state.status)
      state.expectStatus({ ...state.status, elapsed: elapsedAt(state, performance.now()), ...expected });
    this.#unanswered++;
    this.#sent++;
    const ready = this.#commands.run(() => command);
    const answer = ready.then((resolved) => resolved && this.#mpd.run(resolved));
    this.#latest = answer.catch(() => undefined);
    try {
      await answer;
    } finally {
      if (--this.#unanswered === 0) void this.refresh();
    }
  }

  async #read(): Promise<void> {
    if (this.#store.getState().connection.phase !== 'up') return;
    const sent = this.#sent;
    const [status, song] = await this.#mpd.batch([commands.status(), commands.currentSong()]);
    // A status from before the latest key would take back what that key showed.
    if (this.#unanswered > 0 || sent !== this.#sent) return;
    const current = song ? toTrack(song) : undefined;
    const events = this.tracker.observe(status, current, performance.now());
    this.#store.getState().confirmStatus(status, current);
    for (const event of events) this.events.emit(event);
  }
}
