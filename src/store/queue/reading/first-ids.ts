import { setImmediate } from 'node:timers/promises';
import type { Fingerprint } from '../../../model/catalogue/columns.ts';
import type { SongTable } from '../../../model/catalogue/song-table.ts';
import { type Entry, UNKNOWN } from '../../../model/entry.ts';
import { UNLOADED } from '../../../model/track.ts';
import { commands, type QueueChange, type SongId, songId } from '../../../mpd/index.ts';
import { eachStep, type Steps } from '../../../system/stepwise.ts';
import { PageSizer } from '../../session/page-sizer.ts';
import type { Mirror, Window } from '../mirror.ts';
import { largestPage } from './sweep.ts';

/** The same queue at an earlier version. What MPD does not report as changed since then still holds. */
export interface EarlierQueue {
  readonly version: number;
  readonly ids: ArrayLike<number>;
  /** Undefined where the name does not say all there is to know of the entry. */
  fileAt(position: number): Fingerprint | undefined;
}

const FEWEST_IDS = 1000;
/** Small enough that making its entries does not hold up a key. */
const NEARBY_PAGE = 2500;

/** Gives the rows of a new mirror their ids, a page at a time, so that edits can go out in between. */
export class FirstIds {
  readonly #mirror: Mirror;
  readonly #earlier: EarlierQueue | undefined;
  readonly #sizer = new PageSizer(FEWEST_IDS, largestPage(NEARBY_PAGE));
  /** By their position in the earlier queue. */
  readonly #recalled: (Entry | undefined)[];
  readonly #changedSince = new Set<Entry>();
  done = 0;

  constructor(mirror: Mirror, earlier: EarlierQueue | undefined) {
    this.#mirror = mirror;
    this.#earlier = earlier;
    this.#recalled = new Array(earlier?.ids.length ?? 0);
  }

  /** Reads the first missing page from a position on. False if the queue has changed, so that it did not fit. */
  async readPage(from: number): Promise<boolean> {
    const mirror = this.#mirror;
    const near = mirror.rows.indexOf(UNKNOWN, from);
    const start = near >= 0 ? near : mirror.rows.indexOf(UNKNOWN);
    const isUnchanged = this.#earlier?.version === mirror.version;
    const end = Math.min(start + (isUnchanged ? NEARBY_PAGE : this.#sizer.size), mirror.rows.length);
    const changes = isUnchanged ? await setImmediate([]) : await this.#changesIn({ start, end });
    if (!changes) return false;
    const reported: SongId[] = [];
    for (const { position, id } of changes) reported[position - start] = id;
    const entries = Array.from({ length: end - start }, (_, offset) => {
      const [position, id] = [start + offset, reported[offset]];
      if (id !== undefined) return mirror.entryFor(id);
      const earlierId = this.#earlier?.ids[position];
      if (earlierId === undefined) throw new Error(`MPD gave no id for row ${position + 1} of its queue`);
      this.#recalled[position] = mirror.entryFor(songId(earlierId));
      return this.#recalled[position];
    });
    mirror.place(start, entries);
    this.done += entries.length;
    return true;
  }

  /** Its priority, range or tags may no longer be what they were. */
  noteChanged(entry: Entry): void {
    if (this.#earlier) this.#changedSince.add(entry);
  }

  /** Gives the entries that have not changed their tags from the catalogue. */
  nameFrom(table: SongTable): Steps {
    return eachStep(this.#recalled.length, (position) => {
      const entry = this.#recalled[position];
      if (entry?.track !== UNLOADED || this.#changedSince.has(entry)) return;
      const file = this.#earlier?.fileAt(position);
      const row = file && table.rowWith(file);
      if (row === undefined) return;
      entry.track = table.listed(row);
      entry.stale = false;
    });
  }

  async #changesIn(window: Window): Promise<QueueChange[] | undefined> {
    const query = commands.plChangesPosId(this.#earlier?.version ?? 0, window);
    const page = this.#mirror.aside((mpd) => mpd.batch([commands.status(), query]));
    const [{ queueVersion }, changes] = await this.#sizer.timed(page);
    return queueVersion === this.#mirror.version ? changes : undefined;
  }
}
