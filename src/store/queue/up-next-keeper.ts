import type { Backend } from '../../backend/backend.ts';
import { commands, type MpdCommands } from '../../mpd/index.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { Playback } from '../session/playback.ts';
import type { StoreOf } from '../session/slice.ts';
import type { Window } from './mirror.ts';
import type { Queue } from './queue.ts';
import type { QueueState } from './queue-slice.ts';
import { mendRandomOrder } from './random-order.ts';

interface UpNextKeeperOptions {
  readonly store: StoreOf<QueueState>;
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly playback: Playback;
  readonly queue: Queue;
}

/** With random on, sees to it that the songs shown as up next are those that MPD plays next. */
export class UpNextKeeper {
  readonly #options: UpNextKeeperOptions;
  readonly #mpd: MpdCommands;

  constructor(options: UpNextKeeperOptions) {
    this.#options = options;
    this.#mpd = options.backend.mpd.with({ tags: [] });
    options.store.subscribe((state, previous) => {
      const changed =
        state.status?.nextSongId !== previous.status?.nextSongId ||
        state.upNext !== previous.upNext ||
        state.pendingAttributes.size !== previous.pendingAttributes.size;
      if (changed && this.#isPassedOver(state)) this.mend();
    });
  }

  /** Call it after a command that may upset MPD's random order. Later playback commands wait for it. */
  mend(): void {
    const { store, tasks, playback, queue } = this.#options;
    if (!this.#applies || store.getState().upNext.length === 0) return;
    const mended = playback.answered.then(async () => {
      // An edit of the priorities must not be overwritten with those from before it.
      const { sent } = queue;
      if (store.getState().pendingAttributes.size === 0)
        await mendRandomOrder(this.#mpd, this.#window(), () => sent === queue.sent);
      return undefined;
    });
    void tasks.add(playback.control(mended));
  }

  /** In place of `mend`, after a start from the stopped state. It also serves where the queue is not read. */
  mendAfterStart(): void {
    const { tasks, playback, queue } = this.#options;
    if (queue.mirrored) this.mend();
    else if (this.#applies) {
      // Stopping has shuffled anew, so it costs nothing to do so again, with the priorities next this time.
      const reshuffle = [commands.random(false), commands.random(true)];
      void tasks.add(playback.answered.then(() => this.#mpd.batch(reshuffle)));
    }
  }

  get #applies(): boolean {
    const { store, backend } = this.#options;
    const { status, connection } = store.getState();
    return (
      Boolean(status?.random) &&
      connection.phase === 'up' &&
      !backend.lacks('priorities') &&
      backend.client.supports('prioid')
    );
  }

  #isPassedOver({ status, upNext: [first], upNext, pendingAttributes }: QueueState): boolean {
    if (!first || !status?.random || status.state === 'stop' || pendingAttributes.size > 0) return false;
    // The playing song comes again, whatever is up next.
    if (status.single && status.repeat) return false;
    return upNext.find(({ id }) => id === status.nextSongId)?.priority !== first.priority;
  }

  #window(): Window {
    const { rows } = this.#options.queue;
    return {
      start: Math.max(
        0,
        rows.findIndex(({ priority }) => priority > 0),
      ),
      end: rows.findLastIndex(({ priority }) => priority > 0) + 1,
    };
  }
}
