import { elapsedAt } from '../store/playback.ts';
import type { State, Store } from '../store/state.ts';

/** Draws once for any burst of changes, and once a second of playing time. A resting player sets no timer. */
export class FrameClock {
  readonly #store: Store;
  readonly #draw: (state: State, now: number) => void;
  readonly #unsubscribe: () => void;
  #soon: NodeJS.Immediate | undefined;
  #tick: NodeJS.Timeout | undefined;

  constructor(store: Store, draw: (state: State, now: number) => void) {
    this.#store = store;
    this.#draw = draw;
    this.#unsubscribe = store.subscribe(() => this.request());
    this.request();
  }

  request(): void {
    this.#soon ??= setImmediate(() => this.#frame());
  }

  /** Draws a requested frame now. */
  flush(): void {
    if (this.#soon) this.#frame();
  }

  stop(): void {
    this.#unsubscribe();
    this.#cancel();
  }

  #cancel(): void {
    clearImmediate(this.#soon);
    clearTimeout(this.#tick);
    this.#soon = undefined;
  }

  #frame(): void {
    this.#cancel();
    const state = this.#store.getState();
    const now = performance.now();
    this.#draw(state, now);
    if (state.status?.state !== 'play' || state.link.phase !== 'up') return;
    const untilNextSecond = 1000 - ((elapsedAt(state, now) * 1000) % 1000);
    this.#tick = setTimeout(() => this.#frame(), untilNextSecond + 2);
  }
}
