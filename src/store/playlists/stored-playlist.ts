import { isOverflow } from '../../backend/errors.ts';
import { applyChanges, applyWithInverse, type Change, without } from '../../model/change.ts';
import type { Edit, Editor } from '../../model/edit.ts';
import type { Entry } from '../../model/entry.ts';
import { insertedBy, latestArrival, Successors } from '../../model/identity.ts';
import { isUnwritable } from '../../model/listing.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { DONE, LossError, type PartlyDone, skipped, type WriteResult } from '../../model/write-result.ts';
import type { SerialQueue } from '../../system/serial-queue.ts';
import { count } from '../../text/wording.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import {
  failed,
  type Intent,
  makeWrite,
  type Whole,
  type Write,
  type WriteOptions,
} from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';
import { nameCueTracks, repeatsOfOneFile } from './cue-tracks.ts';
import { type Contents, type Goal, type MirrorOptions, PlaylistMirror } from './playlist-mirror.ts';

/** A change to a playlist, worked out when its turn comes. */
export interface Plan {
  changes(rows: readonly Entry[]): readonly Change[];
  whole?: Whole | undefined;
  readonly isQueue?: boolean;
  /** Songs that others have added since this arrival count as being back. */
  since?: number;
}

export interface StoredPlaylistOptions extends Omit<MirrorOptions, 'onProgress'> {
  readonly store: StoreOf<ProgressSlice>;
  readonly writes: Writes;
  readonly turns: SerialQueue;
  /** A write has changed `rows`, or is about to. */
  onEdited(): void;
  /** The playlist has been made, replaced or deleted. */
  onWholeChange(name: string): Promise<void>;
}

interface Pending extends WriteOptions {
  readonly plan: Plan;
  readonly inverse: Plan;
  /** As shown, and later as written. */
  changes: readonly Change[];
  /** Set if it has nothing to act on. */
  result?: WriteResult;
}

const ownAttributes = (entry: Entry): Entry => entry;

/** One stored playlist, edited with the same changes as the queue. */
export class StoredPlaylist implements Editor {
  rows: readonly Entry[] = [];
  readonly #mirror: PlaylistMirror;
  readonly #options: StoredPlaylistOptions;
  readonly #successors = new Successors();
  #waiting: Pending[] = [];
  /** The edits that will go out together, while more can still join them. */
  #batch: { pending: Pending[]; results: Promise<WriteResult[]> } | undefined;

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

  readonly successorOf = (entry: Entry): Entry => this.#successors.of(entry);

  /** What it holds once earlier writes have ended. */
  contents(): Promise<Contents> {
    return this.#options.turns.run(async () => {
      const contents = await this.#mirror.read();
      this.#withWaiting();
      return contents;
    });
  }

  edit({ label, changes, repeats }: Edit): RunningWrite {
    const named = label.includes(`"${this.name}"`) ? label : `${label} in "${this.name}"`;
    return this.#options.writes.perform(
      { label: named, repeats },
      this.write({ changes: () => changes }, true),
    );
  }

  /** Finishes what a broken link has left: songs to put back, and spare copies to remove. */
  tidy(): Promise<unknown> | undefined {
    return this.#mirror.isUntidy ? this.#options.turns.run(() => this.#send([])) : undefined;
  }

  /** `shown`: the rows are on screen, and change at once. */
  write(plan: Plan, shown: boolean): Write {
    // By the time that an earlier step is undone, a later renaming has been.
    let named = this.name;
    const intents = (): Intent[] => {
      const changes = this.#successors.follow(plan.changes(this.rows));
      return [{ kind: 'playlist', name: named, changes, rows: this.rows, whole: plan.whole }];
    };
    return makeWrite(intents, (options) => {
      named = this.name;
      const changes = shown ? this.#changesOf(plan, this.rows) : [];
      const { inverse: expected } = applyWithInverse(this.rows, changes, ownAttributes);
      const pending: Pending = { ...options, plan, changes, inverse: { changes: () => expected } };
      this.#waiting.push(pending);
      this.#show(applyChanges(this.rows, changes));
      return { result: this.#enqueue(pending, shown), inverse: this.write(pending.inverse, shown), shown };
    });
  }

  #changesOf({ changes, since = latestArrival() }: Plan, rows: readonly Entry[]): readonly Change[] {
    return this.#successors.recognise(changes(rows), rows, since);
  }

  async #enqueue(pending: Pending, mayJoin: boolean): Promise<WriteResult> {
    const { turns } = this.#options;
    const open = mayJoin && this.#batch && turns.last === this.#batch.results ? this.#batch : undefined;
    const joined = open?.pending[0]?.force === pending.force ? open : undefined;
    const list = joined?.pending ?? [];
    const results = joined?.results ?? turns.run(() => this.#send(list));
    this.#batch = mayJoin ? { pending: list, results } : undefined;
    const index = list.push(pending) - 1;
    return (await results)[index] as WriteResult;
  }

  async #send(batch: Pending[]): Promise<WriteResult[]> {
    const { store, onWholeChange } = this.#options;
    const mirror = this.#mirror;
    if (this.#batch?.pending === batch) this.#batch = undefined;
    const goal: Goal = {
      target: (contents) => batch.reduce((rows, pending) => this.#applied(rows, pending), contents),
      force: batch[0]?.force ?? false,
      isQueue: batch[0]?.plan.isQueue ?? false,
      refused: new Set(),
      reach: 'nothing',
    };
    try {
      const before = await mirror.read();
      const wanted = batch.reduce((rows, pending) => this.#prepare(rows, pending), before);
      const whole = await this.#storeWhole(goal, wanted ?? [], before ?? []);
      await mirror.bringTo(goal);
      return batch.map((pending) => pending.result ?? this.#resultOf(pending, goal, whole, before ?? []));
    } catch (error) {
      if (batch.length === 0) throw error;
      return batch.map(() => failed(error, goal.reach));
    } finally {
      this.#waiting = this.#waiting.filter((pending) => !batch.includes(pending));
      store.getState().endProgress();
      this.#show(this.#withWaiting());
      if (batch.some(({ plan }) => plan.whole)) await onWholeChange(this.name);
    }
  }

  /** Works out the changes and their inverse against what the playlist really holds. */
  #prepare(contents: Contents, pending: Pending): Contents {
    const { plan, inverse, direction } = pending;
    if (contents && plan.whole === 'make-new' && direction === 'do')
      throw new Error(`There is already a playlist "${this.name}"`);
    if (!contents && !plan.whole) {
      const reason = `there is no playlist "${this.name}" any more`;
      pending.result = { status: direction === 'do' ? 'refused' : 'partly', reason };
      return contents;
    }
    pending.changes = this.#changesOf(plan, contents ?? []);
    const back = applyWithInverse(contents ?? [], pending.changes, ownAttributes).inverse;
    inverse.changes = () => back;
    inverse.since = latestArrival();
    if (plan.whole) inverse.whole = contents ? 'make' : 'delete';
    return this.#applied(contents, pending);
  }

  #applied(contents: Contents, { plan, changes, result }: Pending): Contents {
    if (result || (!contents && (!plan.whole || plan.whole === 'delete'))) return contents;
    const rows = applyChanges(contents ?? [], changes);
    return plan.whole === 'delete' && rows.length === 0 ? undefined : rows;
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
    { changes, plan }: Pending,
    { refused, reach, force }: Goal,
    whole: ReadonlySet<Entry>,
    before: readonly Entry[],
  ): WriteResult {
    const mirror = this.#mirror;
    const parts = insertedBy(changes).filter((entry) => whole.has(entry)).length;
    const left = [...refused].filter((entry) => !whole.has(entry));
    const remark = (reason: string): PartlyDone => ({ status: 'partly', reason, aside: true });
    const isOdd = left.some((entry) => isUnwritable(entry) || /^\/|:\/\//.test(entry.track.file));
    if (left.length > 0) {
      const result = skipped(left.length, isOdd ? 'that MPD cannot write into a playlist' : undefined);
      // Only songs that were there already are asked about.
      return force && without(left, before).length === 0 ? { ...result, accepted: true } : result;
    }
    if (parts > 0) return { ...remark(`${count(parts, 'part')} stored as whole files`), accepted: true };
    if (plan.whole === 'delete' && mirror.contents)
      return { status: 'partly', reason: `"${this.name}" stays, with the songs that another client added` };
    return mirror.hasSpoiltLine && reach === 'applied'
      ? remark('the file lacked a last newline, so one broken line is left')
      : DONE;
  }

  #withWaiting(): readonly Entry[] {
    const changes = this.#waiting.flatMap((pending) => this.#successors.follow(pending.changes));
    this.rows = applyChanges(this.#mirror.contents ?? [], changes);
    return this.rows;
  }

  #show(rows: readonly Entry[]): void {
    this.rows = rows;
    this.#options.onEdited();
  }
}
