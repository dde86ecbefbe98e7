import { setImmediate } from 'node:timers/promises';
import { MpdConnectionError } from '../../mpd/index.ts';
import type { Backend } from '../backend/backend.ts';
import { applyChanges, type Change, without } from '../model/change.ts';
import type { Attributes, Entry } from '../model/entry.ts';
import { UNLOADED } from '../model/track.ts';
import type { WriteResult } from '../model/write-result.ts';
import { isOffline } from '../session/connection.ts';
import type { StoreOf } from '../session/slice.ts';
import type { Tasks } from '../session/tasks.ts';
import { failed } from '../session/writes/failed.ts';
import type { LastKnown } from './carry-over.ts';
import { attributesIn, Delivery } from './delivery.ts';
import { fillMirror } from './filler.ts';
import { Mirror, type Window } from './mirror.ts';
import type { QueueEvent, WantedRows } from './queue-events.ts';
import type { QueueState } from './queue-slice.ts';

export interface SyncListener {
  /** The queue has gone from `before` to `after` without us. */
  onForeignChange(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): void;
  beforeLosing(rows: readonly Entry[], losing: number): Promise<void>;
  /** Whether entries of an earlier connection have yet to find their successors. */
  isUnmatched(): boolean;
  onEvent(event: QueueEvent): void;
}

interface Pending {
  readonly changes: readonly Change[];
  settle(result: WriteResult): void;
}

const WINDOW_MARGIN = 8;
const PUBLISH_EVERY_MS = 250;

/**
 * `rows` is the confirmed queue with the pending edits applied on top. One loop takes
 * turns at catching up with MPD and at sending edits, so the two never race.
 */
export class QueueSync {
  rows: readonly Entry[] = [];
  pendingAttributes: ReadonlyMap<Entry, Attributes> = new Map();
  /** Why the last attempt to read the queue failed, until the next begins. */
  failure: unknown;
  readonly mirror: Mirror;
  readonly fill: () => Promise<void>;
  readonly #store: StoreOf<QueueState>;
  readonly #backend: Backend;
  readonly #listener: SyncListener;
  readonly #work: () => Promise<void>;
  readonly #fillVisible: () => Promise<void>;
  #waiting: Pending[] = [];
  #sending: { delivery: Delivery; changes: readonly Change[] } | undefined;
  #guess: readonly Entry[] | undefined;
  /** Ends with the connection, so that an edit under way cannot send its ids on the next. */
  #connection = new AbortController();
  /** The target of the edit that was under way when the connection ended. */
  #intended: readonly Entry[] | undefined;
  #wanted: WantedRows = { top: 0, height: 0 };
  #behind = false;
  #reloading = false;
  /** The rows last told of are those of an earlier connection. */
  #outdated = false;
  #publishedAt = 0;

  constructor(store: StoreOf<QueueState>, backend: Backend, tasks: Tasks, listener: SyncListener) {
    this.#store = store;
    this.#backend = backend;
    this.#listener = listener;
    this.mirror = new Mirror(backend);
    this.#work = tasks.coalesced(() => this.#takeTurn());
    this.fill = tasks.coalesced(() => this.#fillAll());
    this.#fillVisible = tasks.coalesced(() => this.#fillWindow());
    store.subscribe((state, previous) => {
      if (state.connection !== previous.connection && isOffline(state)) this.#endConnection();
    });
  }

  /** Whether the rows are those of the present connection, with every id known. */
  get known(): boolean {
    return !this.#reloading && this.mirror.version !== undefined;
  }

  get lastKnown(): LastKnown {
    return { confirmed: this.mirror.rows, intended: this.#intended };
  }

  want(wanted: WantedRows): void {
    const hasMoved = wanted.top !== this.#wanted.top || wanted.height > this.#wanted.height;
    this.#wanted = wanted;
    if (hasMoved && this.known) void this.#fillVisible();
  }

  refresh(): Promise<void> {
    this.failure = undefined;
    this.#behind = true;
    return this.#work();
  }

  reload(): Promise<void> {
    this.#reloading = true;
    this.#outdated = true;
    this.#intended = undefined;
    this.#store.getState().setQueueLoading(true);
    this.#listener.onEvent({ type: 'reloading' });
    return this.refresh();
  }

  async stopReading(): Promise<void> {
    await this.#work();
    // With no rows left to fill, the filler ends after the pages that are on their way.
    this.mirror.forget();
    await Promise.all([this.fill(), this.#fillVisible()]);
  }

  forget(): void {
    this.mirror.forget();
    this.rows = [];
    this.#guess = undefined;
  }

  /** Shows `rows`, the result of `changes`, at once, and sends the changes when it is their turn. */
  submit(changes: readonly Change[], rows: readonly Entry[]): Promise<WriteResult> {
    return new Promise((settle) => {
      this.#waiting.push({ changes, settle });
      this.#publish(rows);
      void this.#work();
    });
  }

  get #online(): boolean {
    return this.#store.getState().connection.phase === 'up';
  }

  #endConnection(): void {
    const ended = this.#connection;
    this.#connection = new AbortController();
    if (this.#sending) this.#intended ??= this.#sending.delivery.target;
    // Requests in flight fail first, with the cause.
    queueMicrotask(() => ended.abort(new MpdConnectionError('The connection was lost')));
  }

  async #takeTurn(): Promise<void> {
    // The frame that shows an edit goes out before the work of sending it begins.
    if (this.#waiting.length > 0) await setImmediate();
    try {
      if (this.#reloading || !this.#online) this.#abandon(new Error('The connection was lost'));
      if (!this.#online) return;
      if (this.#behind || !this.known) await this.#catchUpVisibly();
      if (this.#waiting.length > 0 && this.known && this.#online) await this.#deliver();
    } catch (error) {
      this.failure = error;
      this.#behind = true;
      this.#abandon(error);
      if (this.#online && !this.#reloading) {
        this.#store.getState().setQueueLoading(false);
        this.#listener.onEvent({ type: 'failed', unmatched: false });
      }
      throw error;
    }
    void this.fill();
  }

  /** Nothing is saved up for a later connection: its ids may belong to other songs. */
  #abandon(error: unknown): void {
    const waiting = this.#waiting.splice(0);
    for (const { settle } of waiting) settle(failed(error, 'nothing'));
    if (waiting.length > 0) this.#publish();
  }

  async #catchUpVisibly(): Promise<void> {
    const { mirror } = this;
    this.#behind = false;
    const fresh = this.#reloading || mirror.version === undefined;
    if (this.#reloading) mirror.forget();
    this.#reloading = false;
    // The player opens on the playing song.
    const start =
      fresh && this.rows.length === 0 ? ((await this.#backend.mpd.status()).songPosition ?? 0) : 0;
    const window = this.#window(start);
    try {
      const guess = await mirror.glimpse(window);
      if (!guess) return;
      if (start > 0) this.#listener.onEvent({ type: 'opened', rows: guess, position: start });
      const { cursor } = this.#wanted;
      // Outside its window a guess may be wrong, and the view would follow the cursor there.
      const trusted =
        guess !== mirror.rows && (fresh || !cursor || guess.slice(window.start, window.end).includes(cursor));
      if (trusted) {
        this.#guess = guess;
        this.#publish();
        await setImmediate();
      }
      if (guess !== mirror.rows || !fresh || mirror.version === undefined) await this.#catchUp([]);
    } finally {
      const changed = this.#guess !== undefined || this.rows !== mirror.rows;
      // Until the ids are known, the guess is all that there is to show.
      if (mirror.version !== undefined) this.#guess = undefined;
      if ((changed || fresh) && this.known) this.#publish();
    }
  }

  async #catchUp(ours: readonly Entry[]): Promise<void> {
    const before = this.mirror.rows;
    const gone = await this.mirror.reconcile();
    if (before.length > 0 || !this.#sending) {
      const lost = gone.length === 0 ? gone : without(gone, ours);
      if (!this.#sending || lost.length > 0) this.#listener.onForeignChange(before, this.mirror.rows, lost);
    }
  }

  async #deliver(): Promise<void> {
    const batch = this.#waiting.splice(0);
    const changes = batch.flatMap((pending) => pending.changes);
    const { mirror } = this;
    const { signal } = this.#connection;
    const delivery = new Delivery(changes, {
      mpd: this.#backend.client.with({ wait: false, signal }),
      signal,
      backend: this.#backend,
      mirror,
      playing: () => mirror.entryWithId(this.#store.getState().status?.songId),
      catchUp: (ours) => (signal.aborted ? Promise.reject(signal.reason) : this.#catchUp(ours)),
      beforeLosing: async (entries) => {
        const unread = (): boolean => entries.some((entry) => entry.track === UNLOADED);
        if (unread()) await this.fill();
        if (this.failure && unread()) throw this.failure;
        await this.#listener.beforeLosing(mirror.rows, entries.length);
      },
      onTarget: () => this.#publish(),
      onProgress: (done, total) => this.#store.getState().showProgress('Sending', done, total),
    });
    this.#sending = { delivery, changes };
    const error = await delivery.run().then(
      () => undefined,
      async (problem: unknown) => {
        const ours = without(mirror.rows, delivery.target);
        if (this.#online && this.known) await this.#catchUp(ours).catch(() => void this.refresh());
        return problem;
      },
    );
    this.#sending = undefined;
    this.#store.getState().endProgress();
    if (this.known) this.#publish(error ? undefined : this.rows);
    for (const pending of batch) pending.settle(delivery.resultOf(pending.changes, error));
  }

  /** The rows that are wanted, or those that may be once the cursor is on `row`. */
  #window(row = 0): Window {
    const { top, height } = this.#wanted;
    const [first, last] = row > 0 ? [row - height, row] : [top, top];
    return { start: Math.max(0, first - WINDOW_MARGIN), end: last + height + WINDOW_MARGIN };
  }

  async #fillWindow(): Promise<void> {
    const window = this.#window();
    const needed = this.rows.slice(window.start, window.end).some((entry) => entry.stale);
    if (needed && this.#online && this.known && (await this.mirror.fill(window, true)))
      this.#publish(this.rows);
  }

  async #fillAll(): Promise<void> {
    if (!this.#online || !this.known) return;
    void this.#fillVisible();
    let fetched = false;
    try {
      await fillMirror(this.mirror, (done, total) => {
        fetched = true;
        if (performance.now() - this.#publishedAt < PUBLISH_EVERY_MS) return;
        if (done < total) this.#store.getState().showProgress('Reading the queue', done, total);
        this.#publish(this.rows);
      });
    } catch (error) {
      this.failure = error;
      throw error;
    } finally {
      if (fetched) this.#store.getState().endProgress();
    }
    if (fetched) this.#publish(this.rows);
  }

  #publish(ready?: readonly Entry[]): void {
    const waiting = this.#waiting.flatMap((pending) => pending.changes);
    const rows =
      ready ?? applyChanges(this.#sending?.delivery.target ?? this.#guess ?? this.mirror.rows, waiting);
    this.rows = rows;
    this.#publishedAt = performance.now();
    this.pendingAttributes = attributesIn([...(this.#sending?.changes ?? []), ...waiting]);
    this.#store.getState().setQueue(rows, this.pendingAttributes, this.#reloading);
    if (this.#reloading) return;
    const renewed = this.#outdated;
    this.#outdated = false;
    this.#listener.onEvent({ type: 'rows', rows, renewed, unmatched: this.#listener.isUnmatched() });
  }
}
