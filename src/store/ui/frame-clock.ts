import { createStore, type StoreApi } from 'zustand/vanilla';
import { elapsedAt } from '../session/playback.ts';
import { queueList } from './browsers.ts';
import type { State, Store } from './state.ts';

/** The state as of one frame, whose time by `performance.now()` is `now`. */
export type FrameState = State & { readonly now: number };

/** It tells of changes once a frame, so that a burst of them is rendered once. */
export type FrameStore = Pick<StoreApi<FrameState>, 'getState' | 'getInitialState' | 'subscribe'>;

/** A nearby MPD answers sooner than this, and an empty frame before its queue would only delay that. */
const FIRST_FRAME_MS = 100;

/** Draws once for any burst of changes, and on each tick of the playing time. A resting player sets no timer. */
export class FrameClock {
  secondsPerTick = 1;
  readonly #frames: StoreApi<FrameState>;
  readonly #store: Store;
  readonly #draw: (state: FrameState) => void;
  readonly #unsubscribe: () => void;
  #soon: NodeJS.Immediate | undefined;
  #tick: NodeJS.Timeout | undefined;
  #firstFrame: NodeJS.Timeout | undefined = setTimeout(() => this.#frame(), FIRST_FRAME_MS);

  constructor(store: Store, draw: (state: FrameState) => void) {
    this.#frames = createStore(() => ({ ...store.getState(), now: performance.now() }));
    this.#store = store;
    this.#draw = draw;
    this.#unsubscribe = store.subscribe(() => this.request());
    this.request();
  }

  /** What components select from. */
  get frames(): FrameStore {
    return this.#frames;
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
    return /connecting|up/.test(state.connection.phase) && queueList(state)?.phase === 'loading';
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
    this.#frames.setState({ ...state, now }, true);
    this.#draw(this.#frames.getState());
    if (state.status?.state !== 'play' || state.connection.phase !== 'up') return;
    const untilNextTick = 1000 * (this.secondsPerTick - (elapsedAt(state, now) % this.secondsPerTick));
    this.#tick = setTimeout(() => this.#frame(), untilNextTick + 2);
  }
}
