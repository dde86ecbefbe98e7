import type { Rewrite } from '../../backend/rewrite.ts';
import { applyChanges, type Change, changesBetween, runAt, runsOf, without } from '../../model/change.ts';
import { type Entry, sameEntries } from '../../model/entry.ts';
import { addedIn, identify, lists, spoiltLines } from '../../model/listing.ts';
import { withFile } from '../../model/track.ts';
import { LossError, type Reach } from '../../model/write-result.ts';
import { isLargeLoss } from '../history/history.ts';
import type { PlaylistStorage } from './storage.ts';

/** What a playlist holds; undefined when there is none of that name. */
export type Contents = readonly Entry[] | undefined;

export interface Goal {
  /** What the playlist should hold, given what it does. */
  target(contents: Contents): Contents;
  readonly force: boolean;
  readonly isQueue: boolean;
  /** Filled with the songs that the server does not take. */
  readonly refused: Set<Entry>;
  reach: Reach;
}

export interface MirrorOptions {
  readonly storage: PlaylistStorage;
  /** Keeps a listing that is about to be changed. */
  archive(name: string, entries: readonly Entry[]): Promise<void>;
  onProgress(done: number, total: number): void;
  onRenamed(oldName: string): void;
}

const MOST_ROUNDS = 8;

/** A stored playlist as the server last listed it, and the loop that brings it to what is wanted. Use it in turn. */
export class PlaylistMirror {
  name: string;
  contents: Contents;
  readonly #options: MirrorOptions;
  /** The entries to find again in the next listing. They outlast a rename or another client's deletion. */
  #known: readonly Entry[] = [];
  /** The aim of a write whose result has not been read yet. */
  #intended: readonly Entry[] | undefined;
  #isArchived = false;
  #endsInNewline = false;
  /** Puts right what a write of ours has undone or spoilt in passing. */
  #repairs: Change[] = [];
  readonly #spoilt = new Map<Entry, Entry>();
  readonly #spares = new Set<string>();
  #aside: { name: string; held: readonly Entry[] } | undefined;

  constructor(name: string, options: MirrorOptions) {
    this.name = name;
    this.#options = options;
  }

  /** A write was cut off, and may have left something to put right or to remove. */
  get isUntidy(): boolean {
    return this.#spares.size > 0 || this.#repairs.length > 0 || this.#intended !== undefined;
  }

  /** Whether a line that MPD spoilt is still in the playlist. */
  get hasSpoiltLine(): boolean {
    return this.contents?.some((entry) => this.#spoilt.has(entry)) ?? false;
  }

  async read(): Promise<Contents> {
    await this.#compareAside();
    this.#take(await this.#options.storage.files(this.name));
    return this.contents;
  }

  async readWithTags(): Promise<void> {
    const songs = await this.#options.storage.backend.library.playlistSongs(this.name);
    this.#take(songs.map(({ track }) => track.file));
    this.contents?.forEach((entry, index) => {
      const { track, range, missing } = songs[index] ?? entry;
      Object.assign(entry, { track, range, missing });
    });
  }

  /** Writes and reads again until the playlist holds what is wanted. Call `read` first. */
  async bringTo(goal: Goal): Promise<void> {
    try {
      await this.#converge(goal);
      await this.#removeSpoiltLines(goal);
    } finally {
      // Until the repairs are made, the version set aside is the only other copy.
      if (!this.#aside && this.#repairs.length === 0) await this.#removeSpares().catch(() => undefined);
    }
  }

  async #converge(goal: Goal): Promise<void> {
    for (let round = 0; ; round++) {
      const from = this.contents;
      const repaired = this.#repairs.length > 0 ? applyChanges(from ?? [], this.#repairs) : from;
      const wanted = goal.target(repaired?.length === 0 && !from ? undefined : repaired);
      const to = wanted && without(wanted, [...goal.refused]);
      if (from && to ? sameEntries(from, to) : from === to) break;
      if (round === MOST_ROUNDS) throw new Error('Another client keeps changing the playlist');
      await this.#archive(from ?? [], to ?? []);
      await this.#options.storage.rewrite(this.#job(goal, from, to, round));
      await this.read();
    }
    this.#repairs = [];
  }

  /** That takes more than an append, so it is left if the playlist has titles to lose. */
  async #removeSpoiltLines(goal: Goal): Promise<void> {
    const replaced = [...this.#spoilt]
      .filter(([, song]) => this.contents?.includes(song))
      .map(([line]) => line);
    if (replaced.length === 0) return;
    await this.#converge({
      ...goal,
      isQueue: false,
      target: (rows) => rows && without(rows, replaced),
    }).catch((error) => error instanceof LossError || Promise.reject(error));
  }

  async #archive(from: readonly Entry[], to: readonly Entry[]): Promise<void> {
    if (from.length === 0 || (this.#isArchived && !isLargeLoss(addedIn(from, to).size, from.length))) return;
    await this.#options.archive(this.name, from);
    this.#isArchived = true;
  }

  #job(goal: Goal, from: Contents, to: Contents, round: number): Rewrite {
    const { storage, onProgress, onRenamed } = this.#options;
    const spare = (version: 'new' | 'old'): string => {
      const name = storage.spareName(version);
      this.#spares.add(name);
      return name;
    };
    return {
      name: this.name,
      from,
      to,
      force: goal.force,
      isQueue: goal.isQueue && round === 0,
      endsInNewline: this.#endsInNewline && round > 0,
      spoilt: this.#spoilt,
      willWrite: (result) => {
        this.#intended = result ?? [];
        this.#endsInNewline = false;
        if (goal.reach === 'nothing') goal.reach = 'sent';
      },
      reached(reach): void {
        goal.reach = reach;
      },
      progress: onProgress,
      refuse: (entry) => void goal.refused.add(entry),
      draftName: () => spare('new'),
      asideName: () => {
        this.#aside = { name: spare('old'), held: from ?? [] };
        return this.#aside.name;
      },
      misdeleted: (files, positions) => {
        const held = identify(files, from ?? [], [...(from ?? []), ...addedIn(to ?? [], from)]);
        const meant = addedIn(from ?? [], to);
        const wronged = positions
          .flatMap((position) => held[position] ?? [])
          .filter((entry) => !meant.has(entry));
        this.#known = held;
        this.#intended = without(
          held,
          positions.flatMap((position) => held[position] ?? []),
        );
        this.#repairs.push({ type: 'insert', runs: runsOf(held, wronged) });
      },
      appended: () => {
        this.#endsInNewline = true;
      },
      listedAs: (name) => {
        const oldName = this.name;
        this.name = name;
        if (name !== oldName) onRenamed(oldName);
      },
    };
  }

  #take(files: readonly string[] | undefined): void {
    const [known, intended] = [this.#known, this.#intended];
    this.#intended = undefined;
    if (!files) {
      if (intended?.length === 0) this.#known = [];
      this.contents = undefined;
      return;
    }
    const entries = identify(files, known, intended);
    if (entries !== known && entries !== intended) this.#isArchived = false;
    if (intended && entries !== intended) this.#noteSpoiltLines(entries, known, intended);
    entries.forEach((entry, index) => {
      const file = files[index] as string;
      if (entry.track.file !== file) entry.track = withFile(entry.track, file);
    });
    this.#known = entries;
    this.contents = entries;
  }

  #noteSpoiltLines(entries: readonly Entry[], known: readonly Entry[], intended: readonly Entry[]): void {
    for (const [line, song] of spoiltLines(entries, known, intended)) {
      this.#spoilt.set(line, song);
      this.#repairs.push({ type: 'insert', runs: [runAt(entries, entries.indexOf(line) + 1, [song])] });
    }
  }

  /** Another client's edit may have reached the old version between our reading and replacing it. */
  async #compareAside(): Promise<void> {
    if (!this.#aside) return;
    const { name, held } = this.#aside;
    const files = await this.#options.storage.files(name);
    this.#aside = undefined;
    if (files && !lists(files, held)) this.#repairs.push(...changesBetween(held, identify(files, held)));
  }

  async #removeSpares(): Promise<void> {
    await Promise.all(
      [...this.#spares].map((name) =>
        this.#options.storage.remove(name).then(() => this.#spares.delete(name)),
      ),
    );
  }
}
