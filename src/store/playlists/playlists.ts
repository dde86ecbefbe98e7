import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Backend } from '../../backend/backend.ts';
import { type Change, changesBetween, runAtEnd } from '../../model/change.ts';
import { newEntries } from '../../model/edit.ts';
import { type Entry, takerByFile } from '../../model/entry.ts';
import type { SongItem } from '../../model/items.ts';
import { inOrderOf, ListEdit } from '../../model/list-edit/list-edit.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { DONE, type Reach, type WriteResult } from '../../model/write-result.ts';
import { Listeners } from '../../system/listeners.ts';
import { withLock } from '../../system/lock.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import type { StoreOf } from '../session/slice.ts';
import {
  type Application,
  failed,
  type PlaylistOperation,
  type RenameOperation,
} from '../session/writes/operation.ts';
import type { Writes } from '../session/writes/writes.ts';
import { PlaylistStorage } from './storage.ts';
import { StoredPlaylist } from './stored-playlist.ts';

export type PlaylistEvent =
  | { readonly type: 'edited'; readonly playlist: StoredPlaylist }
  /** A write has made, renamed or deleted the one called `subject`. */
  | { readonly type: 'listed'; readonly names: readonly string[]; readonly subject: string };

export interface PlaylistsOptions {
  readonly store: StoreOf<ProgressSlice>;
  readonly backend: Backend;
  readonly writes: Writes;
  readonly server: ServerIdentity;
  archive(name: string, entries: readonly Entry[]): Promise<void>;
}

/** Synchronous, so that a write behind one that has lost the connection fails at once, and not after a reconnect. */
function isWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function checkName(name: string): void {
  if (name.includes('/')) throw new Error('A playlist name cannot hold a "/"');
}

/** Songs that stay keep their entries, and so their lines in the file. */
function replacement(rows: readonly Entry[], entries: readonly Entry[]): Change[] {
  const take = takerByFile(rows);
  return changesBetween(
    rows,
    entries.map((entry) => (entry.range ? undefined : take(entry.track.file)) ?? entry),
  );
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
    options.writes.register('playlist', {
      apply: (operation, application) => this.named(operation.name).apply(operation, application),
    });
    options.writes.register('rename', {
      apply: (operation, application) => ({
        outcome: this.#turns.run(async () => ({ result: await this.#rename(operation, application) })),
        shown: false,
      }),
    });
  }

  named(name: string): StoredPlaylist {
    const known = this.#byName.get(name);
    if (known) return known;
    const playlist: StoredPlaylist = new StoredPlaylist(name, {
      ...this.#options,
      storage: this.#storage,
      turns: this.#turns,
      alone: (work) => this.#alone(work),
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

  /** Unless it `mustBeNew`, the songs are added to one that another client has just made. */
  create(label: string, name: string, entries: readonly Entry[], mustBeNew = true): RunningWrite {
    checkName(name);
    const edit = ListEdit.plan([], [{ type: 'insert', runs: [runAtEnd(entries)] }]);
    return this.#options.writes.perform({ label }, [
      { kind: 'playlist', name, edit, exists: { before: false, after: true }, asked: { mustBeNew } },
    ]);
  }

  async duplicate(original: string, name: string): Promise<RunningWrite> {
    const entries = (await this.named(original).contents()) ?? [];
    await this.#turns.run(() => this.#options.backend.playlists.study(original, entries));
    return this.create(`copied "${original}" to "${name}"`, name, newEntries(entries));
  }

  /** Makes it hold these songs, whether or not it exists. `isQueue`: they are those of the queue. */
  async replace(
    label: string,
    name: string,
    entries: readonly Entry[],
    isQueue = false,
  ): Promise<RunningWrite> {
    checkName(name);
    const rows = await this.named(name).contents();
    const edit = ListEdit.plan(rows ?? [], replacement(rows ?? [], entries));
    return this.#options.writes.perform({ label }, [
      {
        kind: 'playlist',
        name,
        edit,
        exists: { before: rows !== undefined, after: true },
        asked: { isQueue },
      },
    ]);
  }

  async planRemoval(name: string): Promise<PlaylistOperation> {
    const rows = await this.named(name).contents();
    if (!rows) throw new Error(`There is no playlist "${name}" any more`);
    return {
      kind: 'playlist',
      name,
      edit: ListEdit.plan(rows, [{ type: 'remove', entries: rows }]),
      exists: { before: true, after: false },
    };
  }

  rename(before: string, after: string): RunningWrite {
    checkName(after);
    return this.#options.writes.perform({ label: `renamed "${before}" to "${after}"` }, [
      { kind: 'rename', before, after },
    ]);
  }

  async #rename(
    operation: RenameOperation,
    { direction, way, logged, amended }: Application,
  ): Promise<WriteResult> {
    const [from, to] = inOrderOf(way, operation.before, operation.after);
    let reach: Reach = 'nothing';
    try {
      const existing = await this.#storage.names();
      const [hasOld, hasNew] = [existing.includes(from), existing.includes(to)];
      if (direction !== 'do' && hasNew && !hasOld) return DONE;
      if (hasNew) throw new Error(`There is already a playlist "${to}"`);
      if (!hasOld) throw new Error(`There is no playlist "${from}" any more`);
      await logged();
      reach = 'sent';
      // The server may give another name than was asked for.
      const given = await this.#options.backend.playlists.rename(from, to);
      operation[way === 'undo' ? 'before' : 'after'] = given;
      if (given !== to) amended();
      await this.#relist(given);
      return DONE;
    } catch (error) {
      return failed(error, reach);
    }
  }

  /** MPD cannot change a playlist only if it is still as it was read, so two tacets would undo each other's work. */
  async #alone<T>(work: () => Promise<T>): Promise<T> {
    const { server } = this.#options;
    await server.identified();
    const folder = server.folderFor('locks');
    // Where no lock can be made, no step can be saved either, and the write is refused for that reason.
    return folder && isWritable(folder) ? withLock(join(folder, 'playlists'), work) : work();
  }

  async #relist(subject: string): Promise<void> {
    // If this fails, the next connection reads the list again.
    const names = await this.#storage.names().catch(() => undefined);
    if (names) this.events.emit({ type: 'listed', names, subject });
  }
}
