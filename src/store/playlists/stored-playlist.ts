import { isOverflow } from '../../backend/errors.ts';
import { applyChanges, type Change, without } from '../../model/change.ts';
import type { Edit, Editor } from '../../model/edit.ts';
import type { Entry } from '../../model/entry.ts';
import { sameEntries } from '../../model/entry.ts';
import { insertedBy } from '../../model/identity.ts';
import { changesNow } from '../../model/list-edit/changes-now.ts';
import { inOrderOf, ListEdit, oppositeOf } from '../../model/list-edit/list-edit.ts';
import { isUnwritable } from '../../model/listing.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { DONE, LossError, type PartlyDone, skipped, type WriteResult } from '../../model/write-result.ts';
import type { SerialQueue } from '../../system/serial-queue.ts';
import { count } from '../../text/wording.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import {
  type Application,
  type Attempt,
  failed,
  type Outcome,
  type PlaylistOperation,
  withRemark,
} from '../session/writes/operation.ts';
import type { Writes } from '../session/writes/writes.ts';
import { nameCueTracks, repeatsOfOneFile } from './cue-tracks.ts';
import { type Contents, type Goal, type MirrorOptions, PlaylistMirror } from './playlist-mirror.ts';

export interface StoredPlaylistOptions extends Omit<MirrorOptions, 'onProgress'> {
  readonly store: StoreOf<ProgressSlice>;
  readonly writes: Writes;
  readonly turns: SerialQueue;
  /** Runs `work` while no other tacet on this machine changes the server's playlists. */
  alone<T>(work: () => Promise<T>): Promise<T>;
  /** A write has changed `rows`, or is about to. */
  onEdited(): void;
  /** The playlist has been made, replaced or deleted. */
  onWholeChange(name: string): Promise<void>;
}

interface Pending {
  readonly operation: PlaylistOperation;
  readonly application: Application;
  /** As shown, and later as written. */
  changes: readonly Change[];
  /** How many rows are left as another client has made them. */
  left: number;
  /** Set if it has nothing to act on. */
  result?: WriteResult;
}

function deletes({ operation: { exists }, application: { way } }: Pending): boolean {
  return !(way === 'undo' ? exists.before : exists.after);
}

/** One stored playlist, edited with the same changes as the queue. */
export class StoredPlaylist implements Editor {
  rows: readonly Entry[] = [];
  readonly #mirror: PlaylistMirror;
  readonly #options: StoredPlaylistOptions;

  #waiting: Pending[] = [];
  /** The edits that will go out together, while more can still join them. */
  #batch: { pending: Pending[]; results: Promise<Outcome[]> } | undefined;

  constructor(name: string, options: StoredPlaylistOptions) {
    this.#options = options;
    this.#mirror = new PlaylistMirror(name, {
      ...options,
      onProgress: (done, total) => options.store.getState().showProgress('Sending', done, total),
    });
  }

  get name(): string {
    return this.#mirror.name;
  }

  /** Reads it with its tags, once earlier writes have ended. */
  load(): Promise<readonly Entry[]> {
    const { turns, storage } = this.#options;
    return turns.run(async () => {
      // The client does not ask twice for a listing of which nothing came, but an empty list would mislead here.
      await this.#mirror
        .readWithTags()
        .catch((error) =>
          isOverflow(error, storage.backend.client) ? this.#mirror.readWithTags() : Promise.reject(error),
        );
      return this.#withWaiting();
    });
  }

  complete(): undefined {
    return undefined;
  }

  carriedOver(): undefined {
    return undefined;
  }

  readonly successorOf = (entry: Entry): Entry => entry;

  /** What it holds once earlier writes have ended. */
  contents(): Promise<Contents> {
    return this.#options.turns.run(async () => {
      const contents = await this.#mirror.read();
      this.#withWaiting();
      return contents;
    });
  }

  edit({ label, changes, ...options }: Edit): RunningWrite {
    const named = label.includes(`"${this.name}"`) ? label : `${label} in "${this.name}"`;
    const [edit, exists] = [ListEdit.plan(this.rows, changes), { before: true, after: true }];
    return this.#options.writes.perform({ ...options, label: named }, [
      { kind: 'playlist', name: this.name, edit, exists, asked: { isShown: true } },
    ]);
  }

  /** Finishes what a broken link has left: songs to put back, and spare copies to remove. */
  tidy(): Promise<unknown> | undefined {
    return this.#mirror.isUntidy ? this.#options.turns.run(() => this.#send([])) : undefined;
  }

  apply(operation: PlaylistOperation, application: Application): Attempt {
    const shown = operation.asked?.isShown === true;
    const pending: Pending = { operation, application, changes: [], left: 0 };
    if (shown) this.#workOut(pending, this.rows);
    this.#waiting.push(pending);
    this.#show(applyChanges(this.rows, pending.changes));
    return { outcome: this.#enqueue(pending, shown), shown };
  }

  #workOut(pending: Pending, rows: readonly Entry[]): void {
    const {
      operation: { edit },
      application,
    } = pending;
    if (application.direction === 'do') {
      pending.changes = edit.changes.redo ?? [];
      return;
    }
    const { changes, left } = changesNow(edit, application.way, {
      ...application,
      rows,
      attributesOf: (entry) => entry,
    });
    Object.assign(pending, { changes, left });
    if (!edit.changes[oppositeOf(application.way)]) edit.replan(application.way, rows, changes);
  }

  async #enqueue(pending: Pending, mayJoin: boolean): Promise<Outcome> {
    const { turns } = this.#options;
    const open = mayJoin && this.#batch && turns.last === this.#batch.results ? this.#batch : undefined;
    const joined = open?.pending[0]?.application.force === pending.application.force ? open : undefined;
    const list = joined?.pending ?? [];
    const results = joined?.results ?? turns.run(() => this.#send(list));
    this.#batch = mayJoin ? { pending: list, results } : undefined;
    const index = list.push(pending) - 1;
    return (await results)[index] as Outcome;
  }

  async #send(batch: Pending[]): Promise<Outcome[]> {
    const { store, onWholeChange, alone } = this.#options;
    if (this.#batch?.pending === batch) this.#batch = undefined;
    const goal: Goal = {
      target: (contents) => batch.reduce((rows, pending) => this.#applied(rows, pending), contents),
      force: batch[0]?.application.force ?? false,
      isQueue: batch[0]?.application.direction === 'do' && batch[0].operation.asked?.isQueue === true,
      refused: new Set(),
      reach: 'nothing',
    };
    try {
      return await alone(() => this.#write(batch, goal));
    } catch (error) {
      if (batch.length === 0) throw error;
      return batch.map(() => ({ result: failed(error, goal.reach) }));
    } finally {
      this.#waiting = this.#waiting.filter((pending) => !batch.includes(pending));
      store.getState().endProgress();
      this.#show(this.#withWaiting());
      if (batch.some(({ operation }) => !operation.asked?.isShown)) await onWholeChange(this.name);
    }
  }

  async #write(batch: readonly Pending[], goal: Goal): Promise<Outcome[]> {
    const { storage } = this.#options;
    const before = await this.#mirror.read();
    const wanted = batch.reduce((rows, pending) => this.#prepare(rows, pending), before);
    const whole = await this.#storeWhole(goal, wanted ?? [], before ?? []);
    // The step keeps the titles and comments that removed songs have in the file.
    if (before && without(before, wanted ?? []).length > 0)
      await storage.backend.playlists.study(this.name, before);
    await Promise.all(batch.map(({ application }) => application.logged()));
    await this.#mirror.bringTo(goal);
    const results = batch.map(
      (pending) => pending.result ?? this.#resultOf(pending, goal, whole, before ?? []),
    );
    for (const pending of batch) {
      const { operation, application, changes } = pending;
      // What another client has added keeps the playlist, so the opposite way will find it there.
      if (deletes(pending) && this.#mirror.contents && pending.left === 0 && !pending.result) {
        operation.exists.before = operation.exists.after = true;
        application.amended();
      }
      // The server may spell the playlist's name, or a new song's, in a way of its own.
      if (operation.name !== this.name || insertedBy(changes).length > 0) application.amended();
      operation.name = this.name;
      if (application.abandonedBy !== undefined) await storage.removeSparesOf(application.abandonedBy);
    }
    return batch.map((pending, at) => {
      if (pending.result) return { result: pending.result };
      const remark =
        pending.left > 0 && `left ${count(pending.left, 'song')} that another client has changed`;
      const added = new Set(goal.refused.size > 0 ? insertedBy(pending.changes) : []);
      const unreached = pending.operation.edit.table.entries.flatMap((entry, index) =>
        added.has(entry) && goal.refused.has(entry) ? index : [],
      );
      return { result: withRemark(results[at] as WriteResult, remark), unreached };
    });
  }

  /** Works out the changes against what the playlist really holds. */
  #prepare(contents: Contents, pending: Pending): Contents {
    const {
      operation: { edit, exists, asked },
      application: { direction, way, isRetry, isCutOff },
    } = pending;
    if (contents && direction === 'do') {
      if (asked?.mustBeNew) throw new Error(`There is already a playlist "${this.name}"`);
      // Another tacet may have made it since the edit was planned.
      exists.before = true;
    }
    if (!contents && (isRetry || (exists.before && exists.after))) {
      pending.result = { status: 'refused', reason: `there is no playlist "${this.name}" any more` };
      return contents;
    }
    const [expected] = inOrderOf(way, 'before' as const, 'after' as const);
    // A step of release 0.2 does not say what it expects.
    if (!edit.changes[oppositeOf(way)]) exists[expected] = contents !== undefined;
    if (direction === 'do') edit.rebase(contents ?? []);
    this.#workOut(pending, contents ?? []);
    // A deleted playlist that has some of its songs again has been put back, and gets the rest.
    const wanted = insertedBy(pending.changes);
    const isOurs = (rows: readonly Entry[]): boolean =>
      sameEntries(rows, wanted) || (way === 'undo' && without(rows, wanted).length < rows.length);
    if (contents && !exists[expected] && !isRetry && !isCutOff && !isOurs(contents))
      pending.result = { status: 'refused', reason: `there is another playlist "${this.name}" now` };
    return this.#applied(contents, pending);
  }

  #applied(contents: Contents, pending: Pending): Contents {
    const {
      operation: { exists },
      changes,
      result,
    } = pending;
    if (result || (!contents && exists.before && exists.after)) return contents;
    const rows = applyChanges(contents ?? [], changes);
    return deletes(pending) && rows.length === 0 ? undefined : rows;
  }

  /** Gives the new songs that play only a part of a file, and can only be stored as the whole of it. */
  async #storeWhole(goal: Goal, wanted: readonly Entry[], before: readonly Entry[]): Promise<Set<Entry>> {
    const parts = await nameCueTracks(this.#options.storage.backend.mpd, without(wanted, before));
    if (parts.length > 0 && !goal.force)
      throw new LossError([
        `MPD stores no ranges or embedded cue tracks: ${count(parts.length, 'song')} would play whole`,
      ]);
    for (const entry of repeatsOfOneFile(wanted, parts)) goal.refused.add(entry);
    return new Set(parts);
  }

  #resultOf(
    pending: Pending,
    { refused, reach, force }: Goal,
    whole: ReadonlySet<Entry>,
    before: readonly Entry[],
  ): WriteResult {
    const mirror = this.#mirror;
    const parts = insertedBy(pending.changes).filter((entry) => whole.has(entry)).length;
    const left = [...refused].filter((entry) => !whole.has(entry));
    const remark = (reason: string): PartlyDone => ({ status: 'partly', reason, aside: true });
    const isOdd = left.some((entry) => isUnwritable(entry) || /^\/|:\/\//.test(entry.track.file));
    if (left.length > 0) {
      const result = skipped(left.length, isOdd ? 'that MPD cannot write into a playlist' : undefined);
      // Only songs that were there already are asked about.
      return force && without(left, before).length === 0 ? { ...result, accepted: true } : result;
    }
    if (parts > 0) return { ...remark(`${count(parts, 'part')} stored as whole files`), accepted: true };
    if (deletes(pending) && mirror.contents)
      return { status: 'partly', reason: `"${this.name}" stays, as another client has changed it` };
    return mirror.hasSpoiltLine && reach === 'applied'
      ? remark('the file lacked a last newline, so one broken line is left')
      : DONE;
  }

  #withWaiting(): readonly Entry[] {
    const changes = this.#waiting.flatMap((pending) => pending.changes);
    this.rows = applyChanges(this.#mirror.contents ?? [], changes);
    return this.rows;
  }

  #show(rows: readonly Entry[]): void {
    this.rows = rows;
    this.#options.onEdited();
  }
}
