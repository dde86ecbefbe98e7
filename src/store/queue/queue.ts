import type { Backend } from '../../backend/backend.ts';
import type { Edit, Editor } from '../../model/edit.ts';
import { type Attributes, type Entry, sameEntries } from '../../model/entry.ts';
import { Successors } from '../../model/identity.ts';
import { ListEdit } from '../../model/list-edit/list-edit.ts';
import { UNLOADED } from '../../model/track.ts';
import { dropSpentPriorities, upNextIn } from '../../model/up-next.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { Listeners } from '../../system/listeners.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { isLargeLoss } from '../history/history.ts';
import type { Notifier } from '../session/notifier.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import type { StoreOf } from '../session/slice.ts';
import { until } from '../session/slice.ts';
import type { Writes } from '../session/writes/writes.ts';
import { appendUnseen, listFolders } from './append-unseen.ts';
import { type LastKnown, matchEntries } from './carry-over.ts';
import { Losses } from './loss.ts';
import { QueueApplier } from './queue-applier.ts';
import type { QueueEvent, QueueState, WantedRows } from './queue-slice.ts';
import { RestoredRows } from './restored-rows.ts';
import { ResumePoints } from './resume-point.ts';
import { QueueSync } from './sync.ts';

export interface QueueOptions {
  readonly store: StoreOf<QueueState>;
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly tasks: Tasks;
  readonly writes: Writes;
  readonly changes: ServerChanges;
  readonly notifier: Notifier;
  readonly server: ServerIdentity;
  /** Where the ids of the rows that undo has added to this queue are kept. */
  restoredFile(): string | undefined;
  /** Keeps a queue that is about to be lost, or just was. */
  archive(rows: readonly Entry[]): Promise<void>;
}

/** The queue as commands see it: edits that can be undone, whoever made them. */
export class Queue implements Editor {
  readonly events = new Listeners<QueueEvent>();
  readonly #store: StoreOf<QueueState>;
  readonly #writes: Writes;
  readonly #server: ServerIdentity;
  readonly #resumePoints = new ResumePoints();
  readonly #losses: Losses;
  readonly #sync: QueueSync;
  readonly #applier: QueueApplier;
  readonly #successors = new Successors();
  #beforeReload: LastKnown | undefined;

  #mirrored = false;

  constructor(options: QueueOptions) {
    const { store, backend, catalogue, tasks, writes, changes, notifier, archive, server } = options;
    this.#store = store;
    this.#writes = writes;
    this.#server = server;
    this.#losses = new Losses({
      writes,
      notifier,
      resumePoints: this.#resumePoints,
      isConsuming: () => Boolean(store.getState().status?.consume),
      onPlanned: (edit) => this.#applier.trust(edit),
      archive: (rows) => void tasks.add(archive(rows)),
    });
    this.#sync = new QueueSync(store, backend, catalogue, tasks, {
      onForeignChange: (before, after, lost) => this.#losses.noteChange(before, after, lost),
      isUnmatched: () => this.#beforeReload !== undefined,
      beforeLosing: async (rows, losing) => (isLargeLoss(losing, rows.length) ? archive(rows) : undefined),
      onEvent: (event) => this.events.emit(event),
    });
    this.#applier = new QueueApplier({
      sync: this.#sync,
      server,
      catalogue,
      restored: new RestoredRows(() => ({ path: options.restoredFile(), startedAt: server.startedAt })),
      resumePoints: this.#resumePoints,
      upToDate: () => this.upToDate(),
      strangersKnown: () => this.#strangersKnown(),
      onRestored: (entry) => this.events.emit({ type: 'restored', entry }),
    });
    writes.register('queue', {
      prepare: (operation, way, isStale) =>
        operation.unlisted
          ? listFolders(backend, operation).then(() => this.#applier.prepare(operation, way, true))
          : this.#applier.prepare(operation, way, isStale),
      apply: (operation, application) =>
        this.#mirrored
          ? this.#applier.apply(operation, application)
          : appendUnseen(options, operation, application),
    });
    changes.watch(['database'], () => this.#applier.distrust());
    changes.watch(
      ['playlist'],
      (subsystems) => void (subsystems ? this.#sync.refresh() : tasks.add(this.reload())),
    );
    store.subscribe((state, previous) => {
      this.#resumePoints.follow(this.current, state);
      if (state.pendingAttributes === previous.pendingAttributes && state.status === previous.status) return;
      const random = Boolean(state.status?.random);
      if (backend.lacks('priorities')) dropSpentPriorities(this, random);
      const upNext = upNextIn(this, random);
      if (!sameEntries(upNext, state.upNext)) state.setUpNext(upNext);
    });
  }

  get rows(): readonly Entry[] {
    return this.#sync.rows;
  }

  /** False until the first reload. A one-shot command that can do without the rows never asks for one. */
  get mirrored(): boolean {
    return this.#mirrored;
  }

  get length(): number {
    return this.#mirrored ? this.rows.length : (this.#store.getState().status?.queueLength ?? 0);
  }

  get current(): Entry | undefined {
    return this.#sync.mirror.entryWithId(this.#store.getState().status?.songId);
  }

  /** Resolves once MPD has answered every edit made so far. */
  get sent(): Promise<unknown> {
    return this.#applier.sent;
  }

  readonly attributesOf = (entry: Entry): Attributes => this.#sync.pendingAttributes.get(entry) ?? entry;

  /** False from a reconnect until the old entries have been matched with the new. */
  get steady(): boolean {
    return this.#sync.known && !this.#beforeReload;
  }

  /** The entry that stands for this one on the present connection. */
  readonly successorOf = this.#successors.of;

  want(rows: WantedRows): void {
    this.#sync.want(rows);
  }

  async reload(): Promise<void> {
    this.#mirrored = true;
    const { lastKnown } = this.#sync;
    const folder = this.#server.folderFor('');
    if (this.rows.length > 0 || lastKnown.intended) this.#beforeReload ??= lastKnown;
    this.#resumePoints.forget();
    await this.#sync.reload();
    await this.#sync.fill();
    if (this.#beforeReload) await this.#leaveOtherServer(folder);
    if (this.#store.getState().connection.phase !== 'up') return;
    if (this.#sync.failure) this.events.emit({ type: 'failed', unmatched: true });
    else if (this.#sync.known) this.#carryOver();
  }

  /** With the link paused: resolves when no answer about this queue is still to come. */
  stopReading(): Promise<void> {
    this.#beforeReload ??= this.#sync.lastKnown;
    return this.#sync.stopReading();
  }

  /** The next reload is of another queue: no row, mark or undo step is carried over to it. */
  forget(): void {
    this.#beforeReload = undefined;
    this.#resumePoints.forget();
    this.#writes.forgetQueueSteps();
    this.#sync.forget();
    this.#store.getState().setUpNext([]);
    this.events.emit({ type: 'forgotten' });
  }

  /** Undefined if every row has its id already. */
  known(): Promise<void> | undefined {
    return this.#until(() => this.#sync.known);
  }

  /** Undefined if rows that have their ids can be edited already. */
  editable(): Promise<void> | undefined {
    return this.#until(() => this.#sync.takesEdits);
  }

  /** Keeps what is known of a long queue for the next start. */
  store(): Promise<void> {
    return this.#sync.sources.store();
  }

  /** Undefined if it is known already which rows are which on this connection. */
  carriedOver(): Promise<void> | undefined {
    return this.#beforeReload && Promise.resolve(this.complete()).then(() => this.#carryOver());
  }

  complete(): Promise<void> | undefined {
    const done = (): boolean => this.#sync.known && this.rows.every((entry) => entry.track !== UNLOADED);
    if (done()) return undefined;
    return this.#awaiting(async () => {
      await this.known();
      while (!done()) {
        if (this.#store.getState().connection.phase !== 'up') throw new Error('The connection was lost');
        await this.#sync.refresh();
        await this.#sync.fill();
        if (this.#sync.failure) throw this.#sync.failure;
      }
    });
  }

  /** Undefined if undo can tell already which songs are there: that takes the tags of those that others added. */
  #strangersKnown(): Promise<void> | undefined {
    const hasStrangers = this.rows.some(({ arrival, track }) => arrival !== undefined && track === UNLOADED);
    return this.carriedOver() ?? (hasStrangers ? this.complete() : undefined);
  }

  edit({ changes, ...options }: Edit): RunningWrite {
    const edit = ListEdit.plan(this.rows, this.#successors.follow(changes), this.attributesOf);
    return this.#writes.perform(options, [{ kind: 'queue', edit }]);
  }

  /** Resolves once the rows, with their names, are those that MPD has now. */
  async upToDate(): Promise<void> {
    await (this.#mirrored ? this.#sync.refresh() : this.reload());
    await this.complete();
    await this.carriedOver();
  }

  #until(holds: () => boolean): Promise<void> | undefined {
    const sync = this.#sync;
    if (sync.failure && !holds()) void sync.refresh();
    const wait = until(
      this.#store,
      ({ connection }) => holds() || connection.phase !== 'up' || Boolean(sync.failure),
    );
    return (
      wait &&
      this.#awaiting(() =>
        wait.then(() => (sync.failure && !holds() ? Promise.reject(sync.failure) : undefined)),
      )
    );
  }

  #awaiting(wait: () => Promise<void>): Promise<void> {
    this.#sync.awaitedBy++;
    return wait().finally(() => this.#sync.awaitedBy--);
  }

  /** If another server has taken the address, the old queue has not been lost: it is still on the old one. */
  async #leaveOtherServer(oldFolder: string | undefined): Promise<void> {
    await this.#server.identified()?.catch(() => undefined);
    if (this.#beforeReload && this.#server.folderFor('') !== oldFolder)
      this.#beforeReload = { confirmed: [], intended: undefined };
  }

  /** Lets marks and commands under way find their songs again on a new connection. */
  #carryOver(): void {
    const old = this.#beforeReload;
    if (!old) return;
    this.#beforeReload = undefined;
    const { rows } = this.#sync.mirror;
    const lost = matchEntries(old, rows, (entry, successor) => this.#successors.link(entry, successor));
    this.events.emit({ type: 'matched' });
    if (isLargeLoss(lost.length, old.confirmed.length))
      this.#losses.noteLoss(old.confirmed, rows, lost, 'an unseen');
  }
}
