import type { Backend } from '../../backend/backend.ts';
import { type Change, runAtEnd } from '../../model/change.ts';
import { newEntries } from '../../model/edit.ts';
import { type Entry, takerByFile } from '../../model/entry.ts';
import type { SongItem } from '../../model/items.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { DONE, type Reach, type WriteResult } from '../../model/write-result.ts';
import { Listeners } from '../../system/listeners.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import { allOf, failed, makeWrite, type Write } from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';
import { PlaylistStorage } from './storage.ts';
import { type Plan, StoredPlaylist } from './stored-playlist.ts';

export type PlaylistEvent =
  | { readonly type: 'edited'; readonly playlist: StoredPlaylist }
  /** A write has made, renamed or deleted the one called `subject`. */
  | { readonly type: 'listed'; readonly names: readonly string[]; readonly subject: string };

export interface PlaylistsOptions {
  readonly store: StoreOf<ProgressSlice>;
  readonly backend: Backend;
  readonly writes: Writes;
  archive(name: string, entries: readonly Entry[]): Promise<void>;
}

function checkName(name: string): void {
  if (name.includes('/')) throw new Error('A playlist name cannot hold a "/"');
}

/** Songs that stay keep their entries, and so their lines in the file. */
function replacement(entries: readonly Entry[]): (rows: readonly Entry[]) => Change[] {
  return (rows) => {
    const take = takerByFile(rows);
    const wanted = entries.map((entry) => (entry.range ? undefined : take(entry.track.file)) ?? entry);
    return [
      { type: 'remove', entries: rows },
      { type: 'insert', runs: [runAtEnd(wanted)] },
    ];
  };
}

/** The stored playlists as wholes: making, replacing, renaming and deleting them. */
export class Playlists {
  readonly events = new Listeners<PlaylistEvent>();
  readonly #options: PlaylistsOptions;
  readonly #storage: PlaylistStorage;
  readonly #byName = new Map<string, StoredPlaylist>();
  /** Playlists are edited by name and position, so reads and writes go one at a time. */
  readonly #turns = new SerialQueue();

  constructor(options: PlaylistsOptions) {
    this.#options = options;
    this.#storage = new PlaylistStorage(options.backend);
  }

  named(name: string): StoredPlaylist {
    const known = this.#byName.get(name);
    if (known) return known;
    const playlist: StoredPlaylist = new StoredPlaylist(name, {
      ...this.#options,
      storage: this.#storage,
      turns: this.#turns,
      onEdited: () => this.events.emit({ type: 'edited', playlist }),
      onWholeChange: (subject) => this.#relist(subject),
      onRenamed: (oldName) => {
        this.#byName.delete(oldName);
        this.#byName.set(playlist.name, playlist);
      },
    });
    this.#byName.set(name, playlist);
    return playlist;
  }

  names(): Promise<string[]> {
    return this.#turns.run(() => this.#storage.names());
  }

  /** The songs of a stored playlist or a playlist file, once earlier writes have ended. */
  songs(name: string): Promise<SongItem[]> {
    return this.#turns.run(() => this.#options.backend.library.playlistSongs(name));
  }

  /** Call on each new connection. */
  tidy(): Promise<unknown> {
    return Promise.all([...this.#byName.values()].map((playlist) => playlist.tidy()));
  }

  create(label: string, name: string, entries: readonly Entry[]): RunningWrite {
    const changes: Change[] = [{ type: 'insert', runs: [runAtEnd(entries)] }];
    return this.#perform(label, name, { changes: () => changes, whole: 'make-new' });
  }

  async duplicate(original: string, name: string): Promise<RunningWrite> {
    const entries = (await this.named(original).contents()) ?? [];
    await this.#turns.run(() => this.#options.backend.playlists.study(original, entries));
    return this.create(`copied "${original}" to "${name}"`, name, newEntries(entries));
  }

  /** Makes it hold these songs, whether or not it exists. `isQueue`: they are those of the queue. */
  replace(label: string, name: string, entries: readonly Entry[], isQueue = false): RunningWrite {
    return this.#perform(label, name, { changes: replacement(entries), whole: 'make', isQueue });
  }

  removal(names: readonly string[]): Write {
    const plan: Plan = { changes: (entries) => [{ type: 'remove', entries }], whole: 'delete' };
    return allOf(names.map((name) => this.named(name).write(plan, false)));
  }

  rename(from: string, to: string): RunningWrite {
    checkName(to);
    return this.#options.writes.perform(
      { label: `renamed "${from}" to "${to}"` },
      this.renaming({ from, to }),
    );
  }

  #perform(label: string, name: string, plan: Plan): RunningWrite {
    checkName(name);
    return this.#options.writes.perform({ label }, this.named(name).write(plan, false));
  }

  /** The names are read in turn, since the server may have given another than was asked for. */
  renaming(names: { from: string; to: string }): Write {
    return makeWrite(
      () => [{ ...names, kind: 'rename' }],
      ({ direction }) => {
        const back = { from: names.to, to: names.from };
        const result = this.#turns.run(async (): Promise<WriteResult> => {
          const { from, to } = names;
          let reach: Reach = 'nothing';
          try {
            const existing = await this.#storage.names();
            const [hasOld, hasNew] = [existing.includes(from), existing.includes(to)];
            if (direction !== 'do' && hasNew && !hasOld) return DONE;
            // Waiting would not mend either, so an undo that meets one goes on to earlier steps.
            const status = direction === 'do' ? 'refused' : 'partly';
            if (hasNew) return { status, reason: `There is already a playlist "${to}"` };
            if (!hasOld) return { status, reason: `There is no playlist "${from}" any more` };
            reach = 'sent';
            Object.assign(back, { from: to, to: from });
            back.from = await this.#options.backend.playlists.rename(from, to);
          } catch (error) {
            return failed(error, reach);
          }
          await this.#relist(back.from);
          return DONE;
        });
        return { result, inverse: this.renaming(back), shown: false };
      },
    );
  }

  async #relist(subject: string): Promise<void> {
    // If this fails, the next connection reads the list again.
    const names = await this.#storage.names().catch(() => undefined);
    if (names) this.events.emit({ type: 'listed', names, subject });
  }
}
