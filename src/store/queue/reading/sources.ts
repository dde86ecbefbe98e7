import { setImmediate } from 'node:timers/promises';
import type { Backend } from '../../../backend/backend.ts';
import type { SongTable } from '../../../model/catalogue/song-table.ts';
import type { Entry } from '../../../model/entry.ts';
import { isListed, UNLOADED } from '../../../model/track.ts';
import { MpdError } from '../../../mpd/index.ts';
import { withBreaks } from '../../../system/stepwise.ts';
import type { Catalogue } from '../../catalogue/catalogue.ts';
import { LONG_QUEUE } from '../../catalogue/sizes.ts';
import type { Mirror, Window } from '../mirror.ts';
import { FirstIds } from './first-ids.ts';
import { sweep } from './sweep.ts';

/** Quitting waits no longer than this for a silent server. */
const STORING_TIMEOUT_MS = 1500;

export type OnProgress = (what: 'queue' | 'library', done: number, total: number) => void;

function isUnread(entry: Entry): boolean {
  return entry.stale && entry.track === UNLOADED;
}

/** Gets a mirror its ids and tags by the cheapest way: from the disk, from the catalogue, or from the server. */
export class QueueSources {
  readonly #mirror: Mirror;
  readonly #backend: Backend;
  readonly #catalogue: Catalogue;
  #firstIds: FirstIds | undefined;
  /** The version that is on disk, unless names have been read since. */
  #storedVersion: number | undefined;
  #stopWaiting: (() => void) | undefined;

  constructor(mirror: Mirror, backend: Backend, catalogue: Catalogue) {
    this.#mirror = mirror;
    this.#backend = backend;
    this.#catalogue = catalogue;
    mirror.changed.on((entry) => this.#firstIds?.noteChanged(entry));
  }

  forget(): void {
    this.#mirror.forget();
    this.#firstIds = undefined;
    this.#storedVersion = undefined;
    this.#stopWaiting?.();
  }

  /** Reads a page of the missing ids, from a position on. False if the queue has changed meanwhile. */
  async readIds(from: number, onProgress: OnProgress): Promise<boolean> {
    const mirror = this.#mirror;
    if (!this.#firstIds) {
      // The first rows are painted before any code for the rest is loaded.
      await setImmediate();
      const file = mirror.rows.length >= LONG_QUEUE && this.#catalogue.cacheFile('queue');
      // Its tags will be wanted next.
      if (file) void this.#catalogue.atHand();
      const earlier = file
        ? await (await import('./queue-cache.ts')).storedQueue(file, this.#backend.mpd)
        : undefined;
      this.#firstIds = new FirstIds(mirror, earlier);
      this.#storedVersion = earlier?.version;
    }
    const ids = this.#firstIds;
    const fitted = await ids.readPage(from);
    onProgress('queue', ids.done, mirror.rows.length);
    return fitted;
  }

  /**
   * Fetches tags for the mirror's stale entries until there are none, or until the queue has shifted so
   * that the positions miss them. The sync that follows any such shift starts it again. True if it used
   * the catalogue.
   */
  async readTags(onProgress: OnProgress): Promise<boolean> {
    const mirror = this.#mirror;
    const ids = this.#firstIds;
    if (!mirror.rows.some(({ stale }) => stale)) return false;
    const unread = mirror.rows.reduce((sum, entry) => sum + Number(isUnread(entry)), 0);
    const table = unread >= LONG_QUEUE ? await this.#tableFor(unread, onProgress) : undefined;
    const tell = (done: number, total: number): void => onProgress('queue', done, total);
    if (table) {
      if (ids) await withBreaks(ids.nameFrom(table));
      const fill = (window: Window): Promise<boolean> => mirror.fillFrom(table, window);
      if (await sweep(mirror, { needs: isUnread, fill, onProgress: tell })) this.#storedVersion = undefined;
    }
    if (ids === this.#firstIds) this.#firstIds = undefined;
    const fill = (window: Window): Promise<boolean> => mirror.fill(window, false);
    while (await sweep(mirror, { needs: ({ stale }) => stale, fill, onProgress: tell }));
    return table !== undefined;
  }

  /** Puts the queue on disk for the next start, if it is long and that would save reading. */
  async store(): Promise<void> {
    const { rows, version, hasAllIds } = this.#mirror;
    const file = this.#catalogue.cacheFile('queue');
    if (!file || !hasAllIds || version === undefined || version === this.#storedVersion) return;
    if (rows.length < LONG_QUEUE || !rows.some(({ track }) => isListed(track))) return;
    const { storeQueue } = await import('./queue-cache.ts');
    const mpd = this.#backend.mpd.with({ timeout: STORING_TIMEOUT_MS });
    const isStored = await storeQueue(file, mpd, rows, version).catch((error: unknown) =>
      error instanceof MpdError ? false : Promise.reject(error),
    );
    if (isStored && version === this.#mirror.version) this.#storedVersion = version;
  }

  /** Names take less than half the bytes of tags, so reading the library pays only if much of it is queued. */
  async #tableFor(unread: number, onProgress: OnProgress): Promise<SongTable | undefined> {
    const catalogue = this.#catalogue;
    const atHand = await catalogue.atHand();
    if (atHand || !this.#backend.search.isComplete) return atHand?.table;
    if (2 * unread < (await this.#backend.mpd.stats()).songs) return undefined;
    const stopTelling = catalogue.events.on(() => {
      if (catalogue.progress) onProgress('library', catalogue.progress.done, catalogue.progress.total);
    });
    const stopped = new Promise<undefined>((resolve) => {
      this.#stopWaiting = () => resolve(undefined);
    });
    return (await Promise.race([catalogue.read(), stopped]).finally(stopTelling))?.table;
  }
}
