import type { Backend } from '../../backend/backend.ts';
import { isAck, isLinkError } from '../../backend/errors.ts';
import type { SongTable } from '../../model/catalogue/song-table.ts';
import { without } from '../../model/change.ts';
import { Entry, UNKNOWN } from '../../model/entry.ts';
import { markArrival } from '../../model/identity.ts';
import { isListed, isStream, isTrackOf, toTrack, UNLOADED } from '../../model/track.ts';
import {
  AckCode,
  commands,
  type MpdCommands,
  type QueueSong,
  type SongId,
  type Status,
} from '../../mpd/index.ts';
import { Listeners } from '../../system/listeners.ts';
import { EntriesById } from './by-id.ts';

export interface Window {
  readonly start: number;
  readonly end: number;
}

const IDS_PER_PAGE = 10_000;
const ID_PAGES_IN_FLIGHT = 5;
/** Up to this many changed rows are simply fetched again, in case more than their position changed. */
const FEW_CHANGES = 500;

/** The queue as MPD last confirmed it: every position's entry, at one version. */
export class Mirror {
  rows: readonly Entry[] = [];
  /** Undefined until the length is known, and on some servers every id. */
  version: number | undefined;
  /** While this is false, some rows are `UNKNOWN`. */
  hasAllIds = false;
  /** Tells of each entry that MPD reports as changed. */
  readonly changed = new Listeners<Entry>();
  readonly #backend: Backend;
  readonly #foreground: MpdCommands;
  readonly #background: MpdCommands;
  #byId = new EntriesById();
  /** Entries with tags from the catalogue that have been compared with the queue's own. */
  readonly #compared = new WeakSet<Entry>();
  /** Song records from before this version may predate a priority or range that we know of. */
  #trustedFrom = 0;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.#foreground = backend.mpd;
    this.#background = this.#foreground.with({ background: true });
  }

  entryWithId(id: SongId | undefined): Entry | undefined {
    return id === undefined ? undefined : this.#byId.get(id);
  }

  /** Ids and versions start again when MPD does, and a new connection cannot tell whether it has. */
  forget(): void {
    for (const entry of this.#byId.all()) entry.id = undefined;
    this.#byId = new EntriesById();
    this.rows = [];
    this.version = undefined;
    this.hasAllIds = false;
    this.#trustedFrom = 0;
  }

  bind(entry: Entry, id: SongId): void {
    entry.id = id;
    this.#byId.set(id, entry);
  }

  release(entries: readonly Entry[]): void {
    for (const entry of entries) {
      if (this.entryWithId(entry.id) === entry) this.#byId.set(entry.id as SongId, undefined);
      entry.id = undefined;
    }
  }

  /** Takes note of an edit of ours whose result is known, which saves asking what changed. */
  confirm(rows: readonly Entry[], version: number): void {
    this.rows = rows;
    this.version = version;
    this.hasAllIds ||= rows.lastIndexOf(UNKNOWN) < 0;
  }

  /** Puts entries whose ids have just been read into their positions. */
  place(start: number, entries: readonly Entry[]): void {
    const rows = this.rows.slice();
    entries.forEach((entry, offset) => {
      rows[start + offset] = entry;
    });
    this.confirm(rows, this.version as number);
  }

  /** A playlist can give a song other tags than the library has, which its name does not show. */
  isUnsure(entry: Entry): boolean {
    return entry.stale || (isListed(entry.track) && !this.#compared.has(entry));
  }

  distrustBefore(version: number): void {
    this.#trustedFrom = version;
  }

  /** A quick guess at the new queue, exact within the window. Undefined when nothing has changed. */
  async glimpse(window: Window): Promise<readonly Entry[] | undefined> {
    const page = await this.#fetch(this.#foreground, window);
    if (!page) return this.rows;
    if (page.version === this.version) return undefined;
    const seen = page.songs.map((song) => this.#absorb(this.entryFor(song.id), song));
    const rest = without(this.rows, seen);
    const guess = new Array<Entry>(page.length).fill(UNKNOWN);
    let next = 0;
    for (let position = 0; position < page.length; position++) {
      guess[position] = seen[position - window.start] ?? rest[next++] ?? UNKNOWN;
    }
    const canFollow = seen.length === page.length || this.#backend.queue.reportsChanges;
    if (canFollow && this.version === undefined) this.confirm(guess, page.version);
    return guess;
  }

  /** Brings `rows` up to date by ids alone, and returns the entries that have left. */
  async reconcile(): Promise<readonly Entry[]> {
    const before = this.rows;
    const rows = [...before];
    const reported: Entry[] = [];
    const exact = this.#backend.queue.reportsChanges;
    let since = this.version ?? 0;
    // A change between two pages makes another pass necessary, which has only that change to report.
    for (let steady = false; !steady; ) {
      const pass = await this.#readChanges(since, (position, id) => {
        const entry = this.entryFor(id);
        // A row reported without having moved has a new priority, range or stream title.
        if (exact && (rows[position] === entry || entry.priority > 0 || isStream(entry.track.file)))
          entry.stale = true;
        rows[position] = entry;
        this.changed.emit(entry);
        if (reported.length <= FEW_CHANGES) reported.push(entry);
      });
      rows.length = pass.length;
      since = pass.version;
      steady = pass.steady;
    }
    if (exact && this.version !== undefined && reported.length <= FEW_CHANGES)
      for (const entry of reported) entry.stale = true;
    if (reported.length > 0) this.distrustBefore(since);
    const hadAllIds = this.hasAllIds;
    this.confirm(rows, since);
    if (hadAllIds && this.#byId.size === rows.length) return [];
    const gone = without(this.#byId.all(), rows);
    this.release(gone);
    return gone;
  }

  /** Fetches the tags of a window of positions. False if that taught us nothing. */
  async fill(window: Window, urgent: boolean): Promise<boolean> {
    const page = await (urgent
      ? this.#fetch(this.#foreground, window)
      : this.aside((mpd) => this.#fetch(mpd, window)));
    if (!page || page.version < this.#trustedFrom) return false;
    let learned = false;
    for (const song of page.songs) {
      const entry = this.#byId.get(song.id);
      if (!entry || !this.isUnsure(entry)) continue;
      const { stale, track } = entry;
      if (this.#absorb(entry, song).track !== track || stale) learned = true;
    }
    return learned;
  }

  /** Fetches the names in a window of positions, and takes their tags from the catalogue. */
  async fillFrom(table: SongTable, window: Window): Promise<boolean> {
    // A playlist's title for a song arrives as its `Name`.
    const page = await this.aside((mpd) => this.#fetch(mpd.with({ tags: ['Name'] }), window));
    if (!page || page.version < this.#trustedFrom) return false;
    let learned = false;
    for (const song of page.songs) {
      const [entry, row] = [this.#byId.get(song.id), table.rowOf(song.file)];
      if (!entry?.stale || row === undefined || song.range || song.tags.Name) continue;
      if (!table.isSameRecording(row, song)) continue;
      entry.track = table.listed(row);
      entry.priority = song.priority;
      entry.range = undefined;
      entry.stale = false;
      learned = true;
    }
    return learned;
  }

  /** A page is too small to overflow MPD's buffer, so one that got no answer met a dead side connection. */
  aside<T>(read: (mpd: MpdCommands) => Promise<T>): Promise<T> {
    return read(this.#background).catch((error: unknown) =>
      isLinkError(error) && error.kind !== 'protocol' && this.#backend.client.state === 'connected'
        ? read(this.#background)
        : Promise.reject(error),
    );
  }

  async #fetch(
    mpd: MpdCommands,
    window: Window,
  ): Promise<{ version: number; length: number; songs: QueueSong[] } | undefined> {
    try {
      const [status, songs] = await mpd.batch([commands.status(), commands.playlistInfo(window)]);
      return { version: status.queueVersion, length: status.queueLength, songs };
    } catch (error) {
      if (!isAck(error, AckCode.Argument)) throw error;
      // The queue now ends before the window. Some servers say the same of an empty queue.
      const { queueLength, queueVersion } = await mpd.status();
      return queueLength === 0 ? { version: queueVersion, length: 0, songs: [] } : undefined;
    }
  }

  async #readChanges(
    since: number,
    report: (position: number, id: SongId) => void,
  ): Promise<{ version: number; length: number; steady: boolean }> {
    const { reportsChanges: paged, hasAtomicLists } = this.#backend.queue;
    const readPage = async (start: number): Promise<Status> => {
      const query = commands.plChangesPosId(since, paged ? { start, end: start + IDS_PER_PAGE } : undefined);
      const [status, changes] = await this.aside((mpd) => mpd.batch([commands.status(), query]));
      for (const { position, id } of changes) report(position, id);
      return status;
    };
    const statuses = [await readPage(0)];
    if (!hasAtomicLists) statuses.push(await this.#background.status());
    const longest = (): number => Math.max(...statuses.map((status) => status.queueLength));
    while (paged && statuses.length * IDS_PER_PAGE < longest()) {
      const length = Math.min(ID_PAGES_IN_FLIGHT, Math.ceil(longest() / IDS_PER_PAGE) - statuses.length);
      const pages = Array.from({ length }, (_, page) => readPage((statuses.length + page) * IDS_PER_PAGE));
      statuses.push(...(await Promise.all(pages)));
    }
    const version = (statuses[0] as Status).queueVersion;
    return {
      version,
      length: longest(),
      steady: statuses.every((status) => status.queueVersion === version),
    };
  }

  entryFor(id: SongId): Entry {
    let entry = this.#byId.get(id);
    if (!entry) {
      entry = new Entry(UNLOADED);
      entry.stale = true;
      if (this.hasAllIds) markArrival(entry);
      this.bind(entry, id);
    }
    return entry;
  }

  #absorb(entry: Entry, song: QueueSong): Entry {
    if (isListed(entry.track) && isTrackOf(entry.track, song)) this.#compared.add(entry);
    else entry.track = toTrack(song);
    if (!this.#backend.lacks('priorities')) entry.priority = song.priority;
    entry.range = song.range;
    entry.stale = false;
    return entry;
  }
}
