import { setImmediate } from 'node:timers/promises';
import type { Backend } from '../../backend/backend.ts';
import { applyChanges, type Change, without } from '../../model/change.ts';
import { type Attributes, type Entry, UNKNOWN } from '../../model/entry.ts';
import { UNLOADED } from '../../model/track.ts';
import { MpdConnectionError } from '../../mpd/index.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { isOffline } from '../session/connection.ts';
import type { StoreOf } from '../session/slice.ts';
import { failed } from '../session/writes/operation.ts';
import type { LastKnown } from './carry-over.ts';
import { attributesIn, Delivery } from './delivery.ts';
import { Mirror } from './mirror.ts';
import type { QueueEvent, QueueState, WantedRows } from './queue-slice.ts';
import { Reading } from './reading/reading.ts';
import { QueueSources } from './reading/sources.ts';
import { type Delivered, WaitingEdits } from './waiting-edits.ts';

export interface SyncListener {
  /** The queue has gone from `before` to `after` without us. */
  onForeignChange(before: readonly Entry[], after: readonly Entry[], lost: readonly Entry[]): void;
  beforeLosing(rows: readonly Entry[], losing: number): Promise<void>;
  /** Whether entries of an earlier connection have yet to find their successors. */
  isUnmatched(): boolean;
  onEvent(event: QueueEvent): void;
}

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
  readonly sources: QueueSources;
  /** How many commands are waiting for the queue to be read. */
  awaitedBy = 0;
  readonly #reading: Reading;
  readonly #store: StoreOf<QueueState>;
  readonly #backend: Backend;
  readonly #listener: SyncListener;
  readonly #work: () => Promise<void>;
  readonly #waiting = new WaitingEdits();
  #sending: { delivery: Delivery; changes: readonly Change[] } | undefined;
  #guess: readonly Entry[] | undefined;
  /** Ends with the connection, so that an edit under way cannot send its ids on the next. */
  #connection = new AbortController();
  /** The target of the edit that was under way when the connection ended. */
  #intended: readonly Entry[] | undefined;
  #behind = false;
  #reloading = false;
  /** The rows last told of are those of an earlier connection. */
  #outdated = false;

  constructor(
    store: StoreOf<QueueState>,
    backend: Backend,
    catalogue: Catalogue,
    tasks: Tasks,
    listener: SyncListener,
  ) {
    this.#store = store;
    this.#backend = backend;
    this.#listener = listener;
    this.mirror = new Mirror(backend);
    this.#work = tasks.coalesced(() => this.#takeTurn());
    this.sources = new QueueSources(this.mirror, backend, catalogue);
    this.#reading = new Reading(store, tasks, this.mirror, this.sources, {
      rows: () => this.rows,
      canRead: () => this.#online && this.takesEdits,
      isAwaited: () => this.awaitedBy > 0 || this.#waiting.exist,
      republish: () => this.#publish(this.rows),
      onEnd: (failure) => {
        this.failure ??= failure;
        if (this.#waiting.exist) void this.#work();
      },
    });
    store.subscribe((state, previous) => {
      if (state.connection !== previous.connection && isOffline(state)) this.#endConnection();
    });
  }

  /** Whether the rows are those of the present connection. Some may still lack their ids. */
  get takesEdits(): boolean {
    return !this.#reloading && this.mirror.version !== undefined;
  }

  get known(): boolean {
    return this.takesEdits && this.mirror.hasAllIds;
  }

  /** Whether edits are held back until the songs that they remove have been read. */
  get isHoldingEdits(): boolean {
    return this.#waiting.loseUnread(this.mirror.rows);
  }

  get lastKnown(): LastKnown {
    return { confirmed: this.mirror.rows.filter((row) => row !== UNKNOWN), intended: this.#intended };
  }

  want(wanted: WantedRows): void {
    this.#reading.want(wanted);
  }

  fill(): Promise<void> {
    return this.#reading.fillAll();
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
    // With no rows left to fill, the reading ends after the pages that are on their way.
    this.sources.forget();
    await Promise.all([this.fill(), this.#reading.fillVisible()]);
  }

  forget(): void {
    this.sources.forget();
    this.rows = [];
    this.#guess = undefined;
  }

  /** Shows `rows`, the result of `changes`, at once, and sends the changes when it is their turn. */
  submit(
    changes: readonly Change[],
    rows: readonly Entry[],
    beforeSending?: () => Promise<void>,
  ): Promise<Delivered> {
    const result = this.#waiting.add(changes, beforeSending);
    this.#publish(rows);
    void this.#work();
    return result;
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
    if (this.#waiting.exist) await setImmediate();
    try {
      if (this.#reloading || !this.#online) this.#abandon(new Error('The connection was lost'));
      if (!this.#online) return;
      if (this.#behind || !this.takesEdits) await this.#catchUpVisibly();
      if (this.#canDeliver()) await this.#deliver();
      if (this.takesEdits && !this.known && this.#online) await this.#readIds();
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

  #canDeliver(): boolean {
    if (!this.#waiting.exist || !this.takesEdits || !this.#online) return false;
    if (!this.known && this.#waiting.needMoreIds(this.mirror.rows)) return false;
    if (!this.isHoldingEdits) return true;
    if (this.failure) throw this.failure;
    return false;
  }

  /** One page a turn, so that an edit waits for no more than that. */
  async #readIds(): Promise<void> {
    const before = this.rows;
    if (!(await this.#reading.readIds())) this.#behind = true;
    const { start, end } = this.#reading.window();
    if (this.known || before.slice(start, end).includes(UNKNOWN)) this.#publish();
    void this.#reading.fillVisible();
    if (!this.known || this.#waiting.exist) void this.#work();
  }

  /** Nothing is saved up for a later connection: its ids may belong to other songs. */
  #abandon(error: unknown): void {
    const waiting = this.#waiting.take();
    for (const { settle } of waiting) settle({ result: failed(error, 'nothing'), unadded: new Set() });
    if (waiting.length > 0) this.#publish();
  }

  async #catchUpVisibly(): Promise<void> {
    const { mirror } = this;
    this.#behind = false;
    const fresh = this.#reloading || mirror.version === undefined;
    if (this.#reloading) this.sources.forget();
    this.#reloading = false;
    // The player opens on the playing song.
    const start =
      fresh && this.rows.length === 0 ? ((await this.#backend.mpd.status()).songPosition ?? 0) : 0;
    const window = this.#reading.window(start);
    try {
      const guess = await mirror.glimpse(window);
      if (!guess) return;
      if (start > 0) this.#listener.onEvent({ type: 'opened', rows: guess, position: start });
      const { cursor } = this.#reading.wanted;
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
      if ((changed || fresh) && this.takesEdits) this.#publish();
    }
  }

  async #catchUp(ours: readonly Entry[]): Promise<void> {
    const { rows: before, hasAllIds: hadAllIds } = this.mirror;
    const gone = await this.mirror.reconcile();
    // Among rows without ids there is no telling what has left.
    if (hadAllIds && (before.length > 0 || !this.#sending)) {
      const lost = gone.length === 0 ? gone : without(gone, ours);
      if (!this.#sending || lost.length > 0) this.#listener.onForeignChange(before, this.mirror.rows, lost);
    }
  }

  /** A new plan may concern any row. */
  async #catchUpWholly(ours: readonly Entry[]): Promise<void> {
    await this.#catchUp(ours);
    while (!this.mirror.hasAllIds) if (!(await this.#reading.readIds())) await this.#catchUp(ours);
  }

  async #deliver(): Promise<void> {
    const batch = this.#waiting.take();
    const changes = batch.flatMap((pending) => pending.changes);
    const { mirror } = this;
    const { signal } = this.#connection;
    const wasKnown = this.known;
    const delivery = new Delivery(changes, {
      mpd: this.#backend.client.with({ wait: false, signal }),
      signal,
      backend: this.#backend,
      mirror,
      playing: () => mirror.entryWithId(this.#store.getState().status?.songId),
      catchUp: (ours) => (signal.aborted ? Promise.reject(signal.reason) : this.#catchUpWholly(ours)),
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
    const ready = Promise.all(batch.map(({ beforeSending }) => beforeSending?.()));
    const error = await ready
      .then(() => delivery.run())
      .then(
        () => undefined,
        async (problem: unknown) => {
          const ours = without(mirror.rows, delivery.target);
          if (this.#online && this.takesEdits) await this.#catchUp(ours).catch(() => void this.refresh());
          return problem;
        },
      );
    this.#sending = undefined;
    this.#store.getState().endProgress();
    if (this.takesEdits) this.#publish(error || !wasKnown ? undefined : this.rows);
    for (const pending of batch) pending.settle(delivery.resultOf(pending.changes, error));
  }

  #publish(ready?: readonly Entry[]): void {
    const waiting = this.#waiting.changes;
    const rows =
      ready ?? applyChanges(this.#sending?.delivery.target ?? this.#guess ?? this.mirror.rows, waiting);
    this.rows = rows;
    this.pendingAttributes = attributesIn([...(this.#sending?.changes ?? []), ...waiting]);
    this.#store.getState().setQueue(rows, this.pendingAttributes, this.#reloading);
    if (this.#reloading) return;
    const renewed = this.#outdated;
    this.#outdated = false;
    this.#listener.onEvent({ type: 'rows', rows, renewed, unmatched: this.#listener.isUnmatched() });
  }
}
