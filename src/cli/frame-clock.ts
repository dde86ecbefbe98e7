import { queueList } from '../store/panes.ts';
import { elapsedAt } from '../store/playback.ts';
import type { Store } from '../store/state.ts';

/** A nearby MPD answers sooner than this, and an empty frame before its queue would only delay that. */
const FIRST_FRAME_MS = 100;

/** Draws once for any burst of changes, and on each tick of the playing time. A resting player sets no timer. */
export class FrameClock {
  secondsPerTick = 1;
  readonly #store: Store;
  readonly #draw: (now: number) => void;
  readonly #unsubscribe: () => void;
  #soon: NodeJS.Immediate | undefined;
  #tick: NodeJS.Timeout | undefined;
  #firstFrame: NodeJS.Timeout | undefined = setTimeout(() => this.#frame(), FIRST_FRAME_MS);

  constructor(store: Store, draw: (now: number) => void) {
    this.#store = store;
    this.#draw = draw;
    this.#unsubscribe = store.subscribe(() => this.request());
    this.request();
  }

  request(): void {
    if (this.#firstFrame && this.#stillStarting()) return;
    this.#soon ??= setImmediate(() => this.#frame());
  }

  /** Draws a requested frame now. */
  flush(): void {
    if (this.#soon || this.#firstFrame) this.#frame();
  }

  stop(): void {
    this.#unsubscribe();
    this.#cancel();
  }

  #stillStarting(): boolean {
    const state = this.#store.getState();
    return /connecting|up/.test(state.link.phase) && queueList(state)?.phase === 'loading';
  }

  #cancel(): void {
    clearTimeout(this.#firstFrame);
    this.#firstFrame = undefined;
    clearImmediate(this.#soon);
    clearTimeout(this.#tick);
    this.#soon = undefined;
  }

  #frame(): void {
    this.#cancel();
    const state = this.#store.getState();
    const now = performance.now();
    this.#draw(now);
    if (state.status?.state !== 'play' || state.link.phase !== 'up') return;
    const untilNextTick = 1000 * (this.secondsPerTick - (elapsedAt(state, now) % this.secondsPerTick));
    this.#tick = setTimeout(() => this.#frame(), untilNextTick + 2);
  }
}
