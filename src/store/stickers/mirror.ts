import type { Backend } from '../../backend/backend.ts';
import type { StickerName, StickerValues } from '../../model/query/fields.ts';
import { isStream } from '../../model/track.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { Tasks } from '../../system/tasks.ts';
import { UsageError } from '../../system/usage-error.ts';
import type { Playback } from '../session/playback.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import type { StoreOf } from '../session/slice.ts';
import { type SongStickers, StickerFinder, stickersOf } from './finder.ts';
import { type StickersSlice, type StickerTexts, stickersIn, withTexts } from './values.ts';

export interface MirrorOptions {
  readonly store: StoreOf<StickersSlice>;
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly changes: ServerChanges;
  readonly playback: Playback;
  /** A screen shows them, so they are read again unasked. Otherwise that waits for the next `read`. */
  readonly isShown: boolean;
  /** Resolves when more urgent reading is over. */
  whenFree(): Promise<void> | undefined;
  onError(error: unknown): void;
}

interface Held {
  /** As shown: MPD's, with the writes under way on top. */
  readonly texts: Map<string, string>;
  /** When all must be read again, by `performance.now()`. 0 is at the next turn. */
  dueAt: number;
  /** A caller waits for that. */
  isAsked?: boolean;
  failure?: unknown;
}

/** What tacet and other clients write about a song as it plays. */
const LISTENING = ['playCount', 'lastPlayed', 'skipCount', 'lastSkipped', 'elapsed'];
const RECENT_SONGS = 3;
/** So few cost no more than a screen of songs. */
const FEW = 200;
const UNEXPLAINED_MS = 60_000;
/** MPD merges events, so one that is accounted for may hide another. */
const EXPLAINED_MS = 30 * 60_000;
const MOST_LOOKS = 3;
const NEVER = Number.POSITIVE_INFINITY;

/**
 * Keeps the store equal to the stickers that have been asked for. MPD's event names no song, so the songs that played
 * last are looked at. If they or our own write account for it, reading everything is put off for long.
 */
export class StickerMirror {
  readonly #options: MirrorOptions;
  readonly #finder: StickerFinder;
  readonly #refresh: () => Promise<void>;
  readonly #held = new Map<StickerName, Held>();
  /** The songs that played last, with their stickers once those have been seen. */
  readonly #recent = new Map<string, SongStickers | undefined>();
  #syncing: Promise<void> | undefined;
  readonly #writes = new SerialQueue();
  #hasWritten = false;
  #hasEvent = false;
  #isAnnouncing = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(options: MirrorOptions) {
    const { backend, tasks, changes, playback } = options;
    this.#options = options;
    this.#finder = new StickerFinder(backend);
    this.#refresh = tasks.coalesced(() => this.#sync());
    if (options.isShown) this.#held.set('rating', { texts: new Map(), dueAt: 0 });
    changes.watch(['sticker', 'database'], (subsystems) => {
      if (this.#isAnnouncing) return;
      if (!subsystems) for (const file of this.#recent.keys()) this.#recent.set(file, undefined);
      if (!subsystems || subsystems.includes('database')) this.#doubt(() => 0);
      else this.#hasEvent = true;
      this.#start();
    });
    playback.events.on(({ type, play: { track } }) => {
      if (type !== 'started' || isStream(track.file)) return;
      const seen = this.#recent.get(track.file);
      this.#recent.delete(track.file);
      this.#recent.set(track.file, seen);
      for (const file of [...this.#recent.keys()].slice(0, -RECENT_SONGS)) this.#recent.delete(file);
      if (!seen) this.#start();
    });
  }

  /** Why this sticker cannot be had, if it cannot. */
  problem(name: StickerName): string | undefined {
    const problem = this.#options.backend.lacks('ratings');
    if (!problem || name === 'rating') return problem;
    return 'Play counts are off: they need MPD with a sticker_file, and admin rights';
  }

  /** Has it read, and kept current from now on. Resolves once the store has it, or it cannot be had. */
  async follow(name: StickerName): Promise<void> {
    const held: Held = this.#held.get(name) ?? { texts: new Map(), dueAt: 0 };
    this.#held.set(name, held);
    // An event that is being looked into may yet make it due.
    if (held.dueAt > 0) await this.#syncing;
    if (!held.failure && held.dueAt > performance.now()) return;
    held.dueAt = 0;
    held.isAsked = true;
    this.#start();
    await this.#syncing;
  }

  readonly read = async (name: StickerName): Promise<StickerValues> => {
    const problem = this.problem(name);
    if (problem) throw new Error(problem);
    await this.follow(name);
    const failure = this.#held.get(name)?.failure;
    if (failure) throw failure;
    return stickersIn(this.#options.store.getState())[name] ?? new Map();
  };

  /** For a query as it is typed, where naming a sticker that the server lacks is a mistake in the line. */
  readonly readTyped = async (name: StickerName): Promise<StickerValues> => {
    if (!this.problem(name)) return this.read(name);
    const what = name === 'rating' ? 'Ratings' : 'Play counts';
    throw new UsageError(`${what} are off: they need stickers, which this server does not offer`);
  };

  /** Makes sure of these songs now, though reading everything has been put off. */
  async confirm(name: StickerName, files: readonly string[]): Promise<void> {
    await this.read(name);
    const [held, written] = [this.#held.get(name), this.#writes.last];
    if (!held || held.dueAt === NEVER) return;
    if (files.length > FEW) return this.reread(name);
    await written;
    const found = await Promise.all(files.map((file) => stickersOf(this.#options.backend, file)));
    if (written === this.#writes.last)
      this.#show(name, new Map(files.map((file, at) => [file, found[at]?.[name]])));
  }

  isRead(name: StickerName): boolean {
    return this.#held.has(name);
  }

  /** The sticker's text as it is shown. Undefined also while the sticker has not been read. */
  textOf(name: StickerName, file: string): string | undefined {
    return this.#held.get(name)?.texts.get(file);
  }

  /** Shows the texts at once. `send` runs after the writes before it. */
  write<T>(name: StickerName, texts: StickerTexts, send: () => Promise<T>): Promise<T> {
    this.#show(name, texts);
    const result = this.#writes.run(send);
    this.#hasWritten = true;
    this.#start();
    return result;
  }

  /** For when what is shown may be wrong, as after a write that failed. */
  async reread(name: StickerName): Promise<void> {
    const held = this.#held.get(name);
    if (held) held.dueAt = 0;
    await this.follow(name);
  }

  #start(): void {
    if (this.#held.size > 0) this.#syncing = this.#refresh();
  }

  #doubt(delayFor: (held: Held) => number): void {
    const now = performance.now();
    for (const held of this.#held.values()) {
      const delay = delayFor(held);
      held.dueAt = Math.min(held.dueAt, delay && now + delay);
    }
  }

  #show(name: StickerName, texts: StickerTexts): void {
    const state = this.#options.store.getState();
    const held = this.#held.get(name);
    for (const [file, text] of texts)
      if (text === undefined) held?.texts.delete(file);
      else held?.texts.set(file, text);
    const old = stickersIn(state)[name];
    const values = withTexts(old ?? new Map(), name, texts);
    if (values !== old) state.setStickers(name, values);
  }

  async #sync(): Promise<void> {
    const { backend, whenFree, isShown } = this.#options;
    await whenFree();
    const written = this.#writes.last;
    await written;
    // Whatever has kept us from looking is reported by the reading that follows.
    if (!backend.lacks('ratings')) await this.#accountForEvents(written).catch(() => this.#doubt(() => 0));
    for (const [name, held] of this.#held) {
      if (held.dueAt > 0 || !(isShown || held.isAsked)) continue;
      await this.#readAll(name, held, written);
    }
    if (isShown) this.#schedule();
  }

  async #accountForEvents(written: Promise<unknown>): Promise<void> {
    let [hadEvent, isExplained] = [false, this.#hasWritten];
    this.#hasWritten = false;
    for (let looks = 0; looks === 0 || (isExplained && this.#hasEvent && looks < MOST_LOOKS); looks++) {
      const isTold = this.#hasEvent;
      this.#hasEvent = false;
      hadEvent ||= isTold;
      if (await this.#lookAtRecent(isTold, written)) isExplained = true;
      // This brings in the event of what has just been seen, which would otherwise seem to be of something else.
      if (isExplained) await this.#options.backend.mpd.ping();
    }
    if (hadEvent)
      this.#doubt(({ texts }) => (isExplained ? EXPLAINED_MS : texts.size > FEW ? UNEXPLAINED_MS : 0));
  }

  /** Gives whether listening to them has changed a sticker. A rating is no such sign: it may be one of an album's. */
  async #lookAtRecent(isTold: boolean, written: Promise<unknown>): Promise<boolean> {
    const songs = [...this.#recent].filter(([, seen]) => isTold || !seen);
    const found = await Promise.all(songs.map(([file]) => stickersOf(this.#options.backend, file)));
    let hasChanged = false;
    for (const [at, [file, seen]] of songs.entries()) {
      const now = found[at] ?? {};
      if (seen && LISTENING.some((name) => seen[name] !== now[name])) hasChanged = true;
      if (this.#recent.has(file)) this.#recent.set(file, now);
      for (const [name, { dueAt }] of this.#held)
        if (dueAt > 0 && (name !== 'rating' || written === this.#writes.last))
          this.#show(name, new Map([[file, now[name]]]));
    }
    return hasChanged;
  }

  async #readAll(name: StickerName, held: Held, written: Promise<unknown>): Promise<void> {
    const { backend, isShown, onError } = this.#options;
    held.dueAt = NEVER;
    held.isAsked = false;
    try {
      const found = this.problem(name) ? [] : await this.#finder.find(name);
      held.failure = undefined;
      if (name === 'rating' && written !== this.#writes.last) {
        // A rating given meanwhile is newer than this answer, and has a turn of its own to come.
        Object.assign(held, { dueAt: 0, isAsked: true });
        return;
      }
      const texts = new Map<string, string | undefined>();
      for (const file of held.texts.keys()) texts.set(file, undefined);
      for (const { uri, value } of found) texts.set(uri, value);
      this.#show(name, texts);
    } catch (error) {
      held.failure = error;
      if (isShown && backend.client.state === 'connected') onError(error);
    }
  }

  #schedule(): void {
    // Node keeps a record of a cleared timer that is not ref'd until it would have fired.
    clearTimeout(this.#timer?.ref());
    const dueAt = Math.min(...[...this.#held.values()].map((held) => held.dueAt || NEVER));
    if (dueAt === NEVER) return;
    const due = (): void => void this.#options.tasks.add(this.#catchUp(dueAt));
    this.#timer = setTimeout(due, Math.max(0, dueAt - performance.now())).unref();
  }

  /** Lists that were read when the event came may have missed its change, so they are told again. */
  async #catchUp(until: number): Promise<void> {
    const { store, changes } = this.#options;
    const before = store.getState();
    await Promise.all([...this.#held].map(([name, { dueAt }]) => dueAt <= until && this.reread(name)));
    const { ratings, counts } = store.getState();
    if (ratings === before.ratings && counts === before.counts) return;
    this.#isAnnouncing = true;
    changes.announce(['sticker']);
    this.#isAnnouncing = false;
  }
}
