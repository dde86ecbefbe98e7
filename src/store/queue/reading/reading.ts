import type { Entry } from '../../../model/entry.ts';
import type { Tasks } from '../../../system/tasks.ts';
import type { StoreOf } from '../../session/slice.ts';
import type { Mirror, Window } from '../mirror.ts';
import type { QueueState, WantedRows } from '../queue-slice.ts';
import type { OnProgress, QueueSources } from './sources.ts';

/** What the reading needs to know of the loop that sends edits. */
export interface ReadingHost {
  rows(): readonly Entry[];
  /** Connected, and the mirror is of this connection. */
  canRead(): boolean;
  /** An edit or a command is waiting for the reading. */
  isAwaited(): boolean;
  /** Shows the rows again, now that more is known of them. */
  republish(): void;
  onEnd(failure: unknown): void;
}

const WINDOW_MARGIN = 8;
/** Rows that are only being compared are fetched well ahead, so that scrolling seldom asks. */
const COMPARED_AHEAD = 60;
const PUBLISH_EVERY_MS = 250;

/** Has the rows in view read first and the rest behind them, and shows how far that has got. */
export class Reading {
  wanted: WantedRows = { top: 0, height: 0 };
  readonly fillAll: () => Promise<void>;
  readonly fillVisible: () => Promise<void>;
  readonly #store: StoreOf<QueueState>;
  readonly #mirror: Mirror;
  readonly #sources: QueueSources;
  readonly #host: ReadingHost;
  #shownAt = 0;
  #hasProgressed = false;

  constructor(
    store: StoreOf<QueueState>,
    tasks: Tasks,
    mirror: Mirror,
    sources: QueueSources,
    host: ReadingHost,
  ) {
    this.#store = store;
    this.#mirror = mirror;
    this.#sources = sources;
    this.#host = host;
    this.fillAll = tasks.coalesced(() => this.#fillAll(tasks));
    this.fillVisible = tasks.coalesced(() => this.#fillVisible());
  }

  want(wanted: WantedRows): void {
    const hasMoved = wanted.top !== this.wanted.top || wanted.height > this.wanted.height;
    this.wanted = wanted;
    if (hasMoved && this.#host.canRead()) void this.fillVisible();
  }

  /** The rows that are wanted, or those that may be once the cursor is on `row`. */
  window(row = 0): Window {
    const { top, height } = this.wanted;
    const [first, last] = row > 0 ? [row - height, row] : [top, top];
    return { start: Math.max(0, first - WINDOW_MARGIN), end: last + height + WINDOW_MARGIN };
  }

  /** Reads a page of ids, those in view first. False if the queue has changed meanwhile. */
  readIds(): Promise<boolean> {
    return this.#sources.readIds(this.window().start, this.#onProgress);
  }

  readonly #onProgress: OnProgress = (what, done, total) => {
    // A reading that is over in a moment shows no progress.
    if (!this.#hasProgressed) this.#shownAt = performance.now();
    this.#hasProgressed = true;
    if (performance.now() - this.#shownAt < PUBLISH_EVERY_MS) return;
    this.#shownAt = performance.now();
    const label = this.#host.isAwaited() ? `Waiting: reading the ${what}` : `Reading the ${what}`;
    if (done < total) this.#store.getState().showProgress(label, done, total);
    if (what === 'queue') this.#host.republish();
  };

  async #fillVisible(): Promise<void> {
    const mirror = this.#mirror;
    const { start, end } = this.window();
    const unsure = this.#host
      .rows()
      .slice(start, end)
      .filter((entry) => mirror.isUnsure(entry));
    if (unsure.length === 0 || !this.#host.canRead()) return;
    const ahead = unsure.some(({ stale }) => stale) ? 0 : COMPARED_AHEAD;
    if (await mirror.fill({ start: Math.max(0, start - ahead), end: end + ahead }, true))
      this.#host.republish();
  }

  async #fillAll(tasks: Tasks): Promise<void> {
    if (!this.#host.canRead() || !this.#mirror.hasAllIds) return;
    void this.fillVisible();
    let failure: unknown;
    try {
      const usedCatalogue = await this.#sources.readTags(this.#onProgress);
      if (usedCatalogue) void tasks.add(this.#sources.store());
      if (usedCatalogue || this.#hasProgressed) this.#host.republish();
      if (usedCatalogue) void this.fillVisible();
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      if (this.#hasProgressed) this.#store.getState().endProgress();
      this.#hasProgressed = false;
      this.#host.onEnd(failure);
    }
  }
}
