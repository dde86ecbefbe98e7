import {
  AckCode,
  type Command,
  commands,
  Filter,
  type MpdCommands,
  MpdServerError,
  type SongId,
  type Status,
} from '../../mpd/index.ts';
import { count, digits } from '../../text/count.ts';
import { hasScheme } from '../mopidy.ts';
import { isStream, UNLOADED } from '../track.ts';
import { DONE, failed, type Reach, skipped, type WriteResult } from '../writes/result.ts';
import { applyChanges, type Change, placed, without } from './change.ts';
import { cueFinder } from './cue.ts';
import { type Attributes, type Entry, sameEntries, sameSpan } from './entry.ts';
import type { Mirror } from './mirror.ts';
import { type Difference, difference, placements, swaps } from './plan.ts';
import { leaveDeletedSong, resumeAt } from './resume.ts';

export interface Surroundings {
  readonly mpd: MpdCommands;
  readonly mopidy: boolean;
  readonly mirror: Mirror;
  playing(): Entry | undefined;
  /** Updates the mirror; what has left it and is not in `ours` was removed by someone else. */
  catchUp(ours: readonly Entry[]): Promise<void>;
  /** Runs before songs are deleted, so that all that undo needs is known. */
  beforeLosing(entries: readonly Entry[]): Promise<void>;
  onTarget(): void;
  onProgress(done: number, total: number): void;
}

interface Request {
  /** Built when its list goes out: 100,000 at once would hold up the keys. */
  command(): Command<unknown>;
  readonly adds?: Entry;
  done?(): void;
}

/** Above this many, appending and swapping beats placing songs one by one. */
const MOST_PLACEMENTS = 500;
/** A list keeps MPD from serving anyone else, so none should take it long. */
const PER_LIST = { slow: 250, quick: 2000 };
/** Mopidy goes through its whole queue for each edit. */
const PER_MOPIDY_LIST = { slow: 50, quick: 50 };
const CLEAR_FROM = 100;
const MOST_CONFLICTS = 8;

function idOf(entry: Entry): SongId {
  if (entry.id === undefined) throw new Error('The connection was lost');
  return entry.id;
}

/** MPD leaves the password out of a stream URL that it reports, so the one we sent is remembered. */
const urlsWithPassword = new WeakMap<Entry, string>();

function uriOf(entry: Entry): string {
  if (/^\w+:\/\/[^/]*@/.test(entry.track.file)) urlsWithPassword.set(entry, entry.track.file);
  return urlsWithPassword.get(entry) ?? entry.track.file;
}

export function attributesIn(changes: readonly Change[]): Map<Entry, Attributes> {
  return new Map(changes.flatMap((change) => (change.type === 'set' ? [...change.attributes] : [])));
}

/** Makes MPD's queue equal to `target`, in rounds: plan, send, and plan again if anything got in the way. */
export class Delivery {
  target: readonly Entry[];
  /** Songs that MPD no longer has. */
  readonly missing = new Set<Entry>();
  /** Songs for which the queue had no room. */
  readonly overflow = new Set<Entry>();
  #reach: Reach = 'nothing';
  readonly #changes: readonly Change[];
  readonly #world: Surroundings;
  readonly #added = new Set<Entry>();
  readonly #perList: typeof PER_LIST;
  #conflicts = 0;

  constructor(changes: readonly Change[], world: Surroundings) {
    this.#changes = changes;
    this.#world = world;
    this.#perList = world.mopidy ? PER_MOPIDY_LIST : PER_LIST;
    this.target = applyChanges(world.mirror.rows, changes);
  }

  async run(): Promise<void> {
    const { mpd, mopidy, mirror } = this.#world;
    const before = mirror.rows;
    const playing = this.#world.playing();
    while (!sameEntries(mirror.rows, this.target)) {
      if (this.#conflicts > MOST_CONFLICTS) throw new Error('Another client keeps changing the queue');
      await this.#round(difference(mirror.rows, this.target));
    }
    await this.#setAttributes();
    const resume = this.#changes.findLast((change) => change.type === 'resume');
    if (resume?.entry.id !== undefined) await resumeAt(mpd, resume.entry.id, resume, mopidy);
    else if (mopidy && playing && playing.id === undefined)
      await leaveDeletedSong(
        mpd,
        before.slice(before.indexOf(playing)).find(({ id }) => id !== undefined)?.id,
      );
  }

  /** What became of some of the changes, once `run` has ended, with `error` if it failed. */
  resultOf(changes: readonly Change[], error?: unknown): WriteResult {
    if (error) return failed(error, this.#reach);
    const inserted = changes.flatMap((change) => (change.type === 'insert' ? placed(change.runs) : []));
    const left = inserted.filter((entry) => this.overflow.has(entry)).length;
    const missing = inserted.filter((entry) => this.missing.has(entry)).length;
    if (left === 0) return missing > 0 ? skipped(missing) : DONE;
    const fitted = `${digits(inserted.length - left - missing)} of ${count(inserted.length, 'song')} fitted`;
    return { status: 'partly', reason: `${fitted}; raise max_playlist_length in mpd.conf` };
  }

  #sending(): void {
    if (this.#reach === 'nothing') this.#reach = 'sent';
  }

  async #round(plan: Difference): Promise<void> {
    const { mirror } = this.#world;
    const { removed, added, moved } = plan;
    if (removed.length > 0) await this.#world.beforeLosing(removed);
    const deletes = this.#deletes(removed);
    const few = added.length + moved.length <= MOST_PLACEMENTS;
    const plain = this.missing.size === 0 && added.every((entry) => !entry.range && this.#canName(entry));
    if (few && (plain || added.length === 0)) {
      const steps = placements(plan).map(({ type, entry, to }) =>
        type === 'add'
          ? { command: () => commands.addId(uriOf(entry), to), adds: entry }
          : { command: () => commands.moveId(idOf(entry), to) },
      );
      await this.#send([...deletes, ...steps], this.target, removed, this.#perList.slow);
    } else if (removed.length > 0) {
      await this.#send(deletes, without(mirror.rows, removed), removed, this.#perList.slow);
    } else if (added.length > 0) {
      await this.#append(added);
    } else {
      const steps = swaps(plan).map(([a, b]) => ({ command: () => commands.swapId(idOf(a), idOf(b)) }));
      await this.#send(steps, this.target, [], this.#perList.quick);
    }
  }

  #canName({ track }: Entry): boolean {
    return track !== UNLOADED && (!this.#world.mopidy || hasScheme(track.file));
  }

  #deletes(removed: readonly Entry[]): Request[] {
    if (removed.length >= CLEAR_FROM && removed.length === this.#world.mirror.rows.length) {
      return [{ command: () => commands.clear() }];
    }
    // The playing song goes last, or MPD would start each next one just before it is deleted too.
    const playing = this.#world.playing();
    const order = removed.toReversed().sort((a, b) => Number(a === playing) - Number(b === playing));
    return order.map((entry) => ({ command: () => commands.deleteId(idOf(entry)) }));
  }

  /** A status on either side of each list shows whether anyone else has edited the queue. */
  async #send(
    requests: Request[],
    result: readonly Entry[],
    removed: readonly Entry[],
    perList: number,
  ): Promise<void> {
    const { mpd, mirror } = this.#world;
    let version = mirror.version;
    for (let start = 0; start < requests.length; start += perList) {
      const part = requests.slice(start, start + perList);
      if (requests.length > perList) this.#world.onProgress(start, requests.length);
      const list = [commands.status(), ...part.map((request) => request.command()), commands.status()];
      this.#sending();
      const reply = await mpd
        .batch(list)
        .catch((error) => (error instanceof MpdServerError ? error : Promise.reject(error)));
      const results: readonly unknown[] = reply instanceof MpdServerError ? reply.results : reply;
      const answered = part.slice(0, Math.max(0, results.length - 1));
      answered.forEach((request, index) => {
        this.#reach = 'applied';
        if (request.adds) this.#bind(request.adds, results[index + 1] as SongId);
        request.done?.();
      });
      const undisturbed = (results[0] as Status | undefined)?.queueVersion === version;
      if (reply instanceof MpdServerError)
        this.#judge(reply, part[answered.length]?.adds, undisturbed || !results[0]);
      if (!undisturbed) this.#conflicts++;
      if (reply instanceof MpdServerError || !undisturbed) return this.#replan(removed);
      version = (results.at(-1) as Status).queueVersion;
    }
    // Mopidy lets other clients in between the commands of a list, so the result has to be read.
    if (this.#world.mopidy) return this.#replan(removed);
    mirror.release(removed);
    mirror.confirm(result, version as number);
  }

  /** Throws unless the failure is one that planning again can get around. */
  #judge(error: MpdServerError, adding: Entry | undefined, undisturbed: boolean): void {
    if (adding && error.code === AckCode.NotFound) this.missing.add(adding);
    else if (error.code === AckCode.QueueFull) {
      for (const entry of this.target) if (entry.id === undefined) this.overflow.add(entry);
    } else if (undisturbed || error.code === AckCode.Permission) throw error;
  }

  /** Single commands, not a list: one song that has left the library must not stop the rest. */
  async #append(entries: readonly Entry[]): Promise<void> {
    const { mpd, mirror } = this.#world;
    const findCue = cueFinder(mpd);
    for (let start = 0; start < entries.length && this.overflow.size === 0; start += this.#perList.quick) {
      if (entries.length > this.#perList.quick) this.#world.onProgress(start, entries.length);
      const part = entries.slice(start, start + this.#perList.quick);
      const cues = new Map<Entry, Awaited<ReturnType<typeof findCue>>>();
      for (const entry of part) if (entry.range) cues.set(entry, await findCue(entry));
      this.#sending();
      const replies = await Promise.allSettled(part.map((entry) => this.#appendOne(entry, cues.get(entry))));
      replies.forEach((reply, index) => {
        if (reply.status === 'fulfilled' || this.overflow.size > 0) return;
        if (!(reply.reason instanceof MpdServerError)) throw reply.reason;
        this.#judge(reply.reason, part[index], true);
      });
    }
    const expected = [...mirror.rows, ...entries.filter((entry) => entry.id !== undefined)];
    await this.#world.catchUp([]);
    if (sameEntries(mirror.rows, expected)) this.#aimAt(this.target);
    else this.#aimAt(applyChanges(mirror.rows, this.#changes));
  }

  async #appendOne(entry: Entry, cue: { sheet: string; index: number } | undefined): Promise<void> {
    const { mpd } = this.#world;
    let id: SongId | undefined;
    if (cue) {
      const load = commands.load(cue.sheet, { start: cue.index, end: cue.index + 1 });
      const [, songs] = await mpd.batch([load, commands.playlistFind(Filter.eq('file', entry.track.file))]);
      id = songs.at(-1)?.id;
    } else if (this.#canName(entry)) id = await mpd.addId(uriOf(entry));
    if (id === undefined) this.missing.add(entry);
    else this.#bind(entry, id, cue !== undefined);
  }

  #bind(entry: Entry, id: SongId, keepsRange = false): void {
    this.#reach = 'applied';
    this.#world.mirror.bind(entry, id);
    this.#added.add(entry);
    entry.priority = 0;
    if (!keepsRange) entry.range = undefined;
    // A song known only by its name is looked up once it is in the queue.
    entry.stale ||= entry.track.duration === undefined;
  }

  async #replan(ours: readonly Entry[]): Promise<void> {
    await this.#world.catchUp(ours);
    this.#aimAt(applyChanges(this.#world.mirror.rows, this.#changes));
  }

  #aimAt(rows: readonly Entry[]): void {
    const deletedSince = [...this.#added].filter((entry) => entry.id === undefined);
    this.target = without(rows, [...this.missing, ...this.overflow, ...deletedSince]);
    this.#world.onTarget();
  }

  async #setAttributes(): Promise<void> {
    const { mirror, mopidy } = this.#world;
    if (mopidy) {
      // It has no priorities, so those that mark up next are kept here alone.
      for (const [entry, { priority }] of attributesIn(this.#changes)) entry.priority = priority;
      return;
    }
    await this.#nameStreams();
    for (
      let requests = this.#attributeRequests();
      requests.length > 0;
      requests = this.#attributeRequests()
    ) {
      if (this.#conflicts++ > MOST_CONFLICTS) return;
      await this.#send(requests, mirror.rows, [], this.#perList.slow);
      mirror.distrustBefore(mirror.version ?? 0);
    }
  }

  #attributeRequests(): Request[] {
    const requests: Request[] = [];
    for (const [entry, { priority, range }] of attributesIn(this.#changes)) {
      if (entry.id === undefined) continue;
      if (priority !== entry.priority) {
        requests.push({
          command: () => commands.prioId(priority, [idOf(entry)]),
          done: () => Object.assign(entry, { priority }),
        });
      }
      if (!sameSpan(range, entry.range)) {
        requests.push({
          command: () => commands.rangeId(idOf(entry), range),
          done: () => Object.assign(entry, { range, stale: true }),
        });
      }
    }
    return requests;
  }

  /** A stream comes back as a bare URL; it keeps its name only if we hand that to MPD. */
  async #nameStreams(): Promise<void> {
    const named = [...this.#added].flatMap(({ id, track }) => {
      if (id === undefined || !isStream(track.file)) return [];
      const name = track.common.Name?.[0] ?? track.title;
      return name ? [this.#world.mpd.addTagId(id, 'Name', name)] : [];
    });
    if (named.length === 0) return;
    await Promise.allSettled(named);
    await this.#replan([]);
  }
}
