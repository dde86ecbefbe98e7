import { setImmediate } from 'node:timers/promises';
import type { Pace, QueueAccess } from '../../backend/backend.ts';
import { isLinkError, lacksRight } from '../../backend/errors.ts';
import { applyChanges, type Change, without } from '../../model/change.ts';
import { type Attributes, type Entry, sameEntries } from '../../model/entry.ts';
import { type Difference, difference, type Placement, placements, swaps } from '../../model/plan.ts';
import { UNLOADED } from '../../model/track.ts';
import { AckCode, commands, MpdServerError, type SongId } from '../../mpd/index.ts';
import { Adding } from './adding.ts';
import { AttributeWriter } from './attributes.ts';
import { type DeliveryContext, idOf, type Request, type Requests, sendLists } from './command-lists.ts';
import { Ledger } from './ledger.ts';
import type { Delivered } from './waiting-edits.ts';

interface Step extends Request {
  readonly adds?: true;
}

/** Above this many, appending and swapping beats placing songs one by one. */
const MOST_PLACEMENTS = 500;
const CLEAR_FROM = 100;
/** Planning for more rows than this takes long enough that keys are let in before and after. */
const LONG_PLAN = 10_000;
const MOST_CONFLICTS = 8;

export function attributesIn(changes: readonly Change[]): Map<Entry, Attributes> {
  return new Map(changes.flatMap((change) => (change.type === 'set' ? [...change.attributes] : [])));
}

/** Makes MPD's queue equal to `target`, in rounds: plan, send, and plan again if anything got in the way. */
export class Delivery {
  target: readonly Entry[];
  readonly #changes: readonly Change[];
  readonly #context: DeliveryContext;
  readonly #ledger = new Ledger();
  readonly #adding: Adding;
  readonly #access: QueueAccess;
  #conflicts = 0;
  /** A list stops at the first song that MPD refuses, so from then on songs are appended singly. */
  #addRefused = false;

  constructor(changes: readonly Change[], context: DeliveryContext) {
    this.#changes = changes;
    this.#context = context;
    this.#adding = new Adding(changes, context, this.#ledger);
    this.#access = context.backend.queue;
    this.target = applyChanges(context.mirror.rows, changes);
  }

  async run(): Promise<void> {
    const { mirror, signal } = this.#context;
    const before = mirror.rows;
    const playing = this.#context.playing();
    try {
      while (!sameEntries(mirror.rows, this.target)) {
        if (this.#conflicts > MOST_CONFLICTS) throw new Error('Another client keeps changing the queue');
        const isLong = this.target.length > LONG_PLAN;
        if (isLong) await setImmediate();
        const plan = difference(mirror.rows, this.target);
        if (isLong) await setImmediate();
        await this.#round(plan);
      }
      await new AttributeWriter(attributesIn(this.#changes), this.#context, this.#ledger).run();
      await this.#movePlayback(before, playing);
    } catch (error) {
      // The mirror reads on whatever connection there is, so it can fail in any way once ours has ended.
      throw signal.aborted && !isLinkError(error) ? signal.reason : error;
    }
  }

  /** What became of some of the changes, once `run` has ended, with `error` if it failed. */
  resultOf(changes: readonly Change[], error?: unknown): Delivered {
    const { skipped, overflow } = this.#ledger;
    return {
      result: this.#ledger.resultOf(changes, error),
      unadded: new Set([...skipped.keys(), ...overflow]),
    };
  }

  async #round(plan: Difference): Promise<void> {
    const { mirror } = this.#context;
    const { removed, added, moved } = plan;
    // Or a replace would empty the queue before it was refused.
    if (added.length > 0 && !this.#context.backend.client.supports('addid'))
      throw new MpdServerError('you don\'t have permission for "addid"', AckCode.Permission, 'addid');
    if (removed.length > 0) await this.#context.beforeLosing(removed);
    this.#context.signal.throwIfAborted();
    // Tags are read by position, so another client's edit makes that miss some. Undo would lack those songs.
    if (removed.some((entry) => entry.track === UNLOADED)) {
      this.#conflicts++;
      return this.#replan([]);
    }
    const deletes = this.#deletes(removed);
    const few = added.length + moved.length <= MOST_PLACEMENTS;
    if (few && added.every((entry) => !this.#addRefused && this.#adding.isPlain(entry))) {
      const steps = placements(plan).map((placement) => this.#placing(placement));
      await this.#send([...deletes, ...steps], this.target, removed, this.#access.paces.slow);
    } else if (removed.length > 0) {
      await this.#send(deletes, without(mirror.rows, removed), removed, this.#access.paces.slow);
    } else if (added.length > 0) {
      await this.#append(added);
    } else {
      const done = this.#rearranged;
      const [firsts, seconds] = swaps(plan);
      const at = (index: number): Step | undefined => {
        const [first, second] = [firsts[index], seconds[index]];
        return first && second && { command: () => commands.swapId(idOf(first), idOf(second)), done };
      };
      const steps = { length: firsts.length, at };
      await this.#send(steps, this.target, [], this.#access.paces.swaps);
    }
  }

  readonly #rearranged = (): void => this.#ledger.noteRearranged();

  #placing({ type, entry, to }: Placement): Step {
    if (type === 'move') return { command: () => commands.moveId(idOf(entry), to), done: this.#rearranged };
    const adding = this.#adding;
    return {
      adds: true,
      command: () => adding.command(entry, to),
      done: (id) => adding.bind(entry, id as SongId),
    };
  }

  #deletes(removed: readonly Entry[]): Step[] {
    const done = this.#rearranged;
    if (removed.length >= CLEAR_FROM && removed.length === this.#context.mirror.rows.length) {
      return [{ command: () => commands.clear(), done }];
    }
    // The playing song goes last, or MPD would start each next one just before it is deleted too.
    const playing = this.#context.playing();
    const order = removed.toReversed().sort((a, b) => Number(a === playing) - Number(b === playing));
    return order.map((entry) => ({ command: () => commands.deleteId(idOf(entry)), done }));
  }

  async #send(
    steps: Requests<Step>,
    result: readonly Entry[],
    removed: readonly Entry[],
    pace: Pace,
  ): Promise<void> {
    const { mpd, mirror } = this.#context;
    let { version } = mirror;
    for (let start = 0; start < steps.length; ) {
      if (steps.length > pace.perList) this.#context.onProgress(start, steps.length);
      this.#ledger.noteSending();
      const answer = await sendLists(mpd, steps, start, pace, version).catch((error) => {
        const adds = Array.from({ length: pace.perList }, (_, at) => steps.at(start + at)?.adds).some(
          Boolean,
        );
        throw adds ? this.#access.explainFailedAdd(error) : error;
      });
      const { refusal, disturbed } = answer;
      if (refusal) {
        if (lacksRight(refusal.error) || !(disturbed || refusal.request.adds)) throw refusal.error;
        if (refusal.request.adds) this.#addRefused = true;
      }
      if (disturbed) this.#conflicts++;
      if (refusal || disturbed) return this.#replan(removed);
      ({ reached: start, version } = answer);
    }
    if (!this.#access.hasAtomicLists) return this.#replan(removed);
    mirror.release(removed);
    mirror.confirm(result, version as number);
  }

  async #append(entries: readonly Entry[]): Promise<void> {
    const { mirror } = this.#context;
    await this.#adding.append(entries, this.#access.paces.appends);
    const expected = [...mirror.rows, ...entries.filter((entry) => entry.id !== undefined)];
    await this.#context.catchUp([]);
    if (sameEntries(mirror.rows, expected)) this.#aimAt(this.target);
    else this.#aimAt(applyChanges(mirror.rows, this.#changes));
  }

  async #replan(ours: readonly Entry[]): Promise<void> {
    await this.#context.catchUp(ours);
    this.#aimAt(applyChanges(this.#context.mirror.rows, this.#changes));
  }

  #aimAt(rows: readonly Entry[]): void {
    const { added, skipped, overflow } = this.#ledger;
    const deletedSince = [...added].filter((entry) => entry.id === undefined);
    this.target = without(rows, [...skipped.keys(), ...overflow, ...deletedSince]);
    this.#context.onTarget();
  }

  async #movePlayback(before: readonly Entry[], playing: Entry | undefined): Promise<void> {
    const { mpd } = this.#context;
    const resume = this.#changes.findLast((change) => change.type === 'resume');
    const noteFor = (entry: Entry) => (error: unknown) => {
      if (!(error instanceof MpdServerError)) throw error;
      this.#ledger.noteRefused('playback', entry, error);
    };
    if (resume?.entry.id !== undefined) {
      this.#ledger.noteSending();
      await this.#access.resumeAt(mpd, resume.entry.id, resume).catch(noteFor(resume.entry));
    } else if (playing && playing.id === undefined) {
      const next = (): SongId | undefined =>
        before.slice(before.indexOf(playing)).find(({ id }) => id !== undefined)?.id;
      await this.#access.leaveDeletedSong(mpd, next).catch(noteFor(playing));
    }
  }
}
