import { type Command, commands, type MpdCommands, type Status } from '../mpd/index.ts';
import { dismissReadMessage } from './messages.ts';
import type { State, Store } from './state.ts';
import type { Tasks } from './tasks.ts';
import { toTrack } from './track.ts';

/** MPD sends nothing as time passes, so the position is worked out from the last status. */
export function elapsedAt({ status, statusAt, link }: State, now: number): number {
  if (status?.elapsed === undefined) return 0;
  const running = status.state === 'play' && link.phase === 'up';
  const elapsed = status.elapsed + (running ? (now - statusAt) / 1000 : 0);
  return status.duration ? Math.min(elapsed, status.duration) : elapsed;
}

/** Keeps `status` and `current` in the store, and sends the commands that change them. */
export class Playback {
  readonly refresh: () => Promise<void>;
  readonly #store: Store;
  readonly #mpd: MpdCommands;
  #unanswered = 0;
  #sent = 0;
  #turn: Promise<unknown> = Promise.resolve();
  #latest: Promise<unknown> = Promise.resolve();

  constructor(store: Store, mpd: MpdCommands, tasks: Tasks) {
    this.#store = store;
    this.#mpd = mpd;
    this.refresh = tasks.coalesced(() => this.#read());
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
    if (expected && state.status) {
      const now = performance.now();
      const status = { ...state.status, elapsed: elapsedAt(state, now), ...expected };
      this.#store.setState({ status, statusAt: now });
    }
    this.#unanswered++;
    this.#sent++;
    const ready = this.#turn.then(() => command);
    this.#turn = ready.catch(() => undefined);
    const answer = ready.then((resolved) => resolved && this.#mpd.run(resolved));
    this.#latest = answer.catch(() => undefined);
    try {
      await answer;
    } finally {
      if (--this.#unanswered === 0) void this.refresh();
    }
  }

  async #read(): Promise<void> {
    if (this.#store.getState().link.phase !== 'up') return;
    const sent = this.#sent;
    const [status, song] = await this.#mpd.batch([commands.status(), commands.currentSong()]);
    // A status from before the latest key would take back what that key showed.
    if (this.#unanswered > 0 || sent !== this.#sent) return;
    if (status.songId !== this.#store.getState().status?.songId) dismissReadMessage(this.#store);
    this.#store.setState({ status, statusAt: performance.now(), current: song ? toTrack(song) : undefined });
  }
}
