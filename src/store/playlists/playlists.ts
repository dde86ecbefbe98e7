import type { MpdClient, MpdCommands } from '../../mpd/index.ts';
import { newEntries } from '../editor.ts';
import type { GroupItem, SongItem, Source } from '../items.ts';
import { withCursorOn, withItems } from '../list.ts';
import { setPane, setRoot, updateColumn } from '../panes.ts';
import { type Change, runAtEnd } from '../queue/change.ts';
import { type Entry, takerByFile } from '../queue/entry.ts';
import { playlistSongs } from '../sources/lookup.ts';
import type { Store } from '../state.ts';
import { Turns } from '../turns.ts';
import { allOf } from '../writes/all-of.ts';
import { DONE, failed, type Reach, type WriteResult } from '../writes/result.ts';
import type { Write } from '../writes/write.ts';
import type { Writes } from '../writes/writes.ts';
import { type FindPlaylistFolders, PlaylistStorage } from './storage.ts';
import { type Plan, StoredPlaylist } from './stored-playlist.ts';

export interface PlaylistsOptions {
  readonly store: Store;
  readonly client: MpdClient;
  readonly mpd: MpdCommands;
  readonly writes: Writes;
  readonly findFolders: FindPlaylistFolders;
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
  readonly #options: PlaylistsOptions;
  readonly #storage: PlaylistStorage;
  readonly #byName = new Map<string, StoredPlaylist>();
  /** Playlists are edited by name and position, so reads and writes go one at a time. */
  readonly #turns = new Turns();

  constructor(options: PlaylistsOptions) {
    this.#options = options;
    this.#storage = new PlaylistStorage(options.client, options.mpd, options.findFolders);
    const source: Source = {
      id: 'playlists',
      title: 'Playlists',
      empty: 'No playlists yet. Press {new-playlist} to make one, or {save} on the Queue screen.',
      watches: ['stored_playlist'],
      load: () => this.#turns.take(() => this.#items()),
    };
    setRoot(options.store, 'playlists', source);
  }

  named(name: string): StoredPlaylist {
    const known = this.#byName.get(name);
    if (known) return known;
    const playlist: StoredPlaylist = new StoredPlaylist(name, {
      ...this.#options,
      storage: this.#storage,
      turns: this.#turns,
      onWholeChange: (focus) => this.#show(focus),
      onRenamed: (oldName) => {
        this.#byName.delete(oldName);
        this.#byName.set(playlist.name, playlist);
      },
    });
    this.#byName.set(name, playlist);
    return playlist;
  }

  names(): Promise<string[]> {
    return this.#turns.take(() => this.#storage.names());
  }

  /** The songs of a stored playlist or a playlist file, once earlier writes have ended. */
  songs(name: string): Promise<SongItem[]> {
    return this.#turns.take(() => playlistSongs(this.#storage.server, name));
  }

  /** Call on each new connection. */
  tidy(): Promise<unknown> {
    return Promise.all([...this.#byName.values()].map((playlist) => playlist.tidy()));
  }

  create(label: string, name: string, entries: readonly Entry[]): Promise<WriteResult> {
    const changes: Change[] = [{ type: 'insert', runs: [runAtEnd(entries)] }];
    return this.#perform(label, name, { changes: () => changes, whole: 'make-new' });
  }

  async duplicate(original: string, name: string): Promise<WriteResult> {
    const entries = (await this.named(original).contents()) ?? [];
    await this.#turns.take(() => this.#storage.study(original, entries));
    return this.create(`copied "${original}" to "${name}"`, name, newEntries(entries));
  }

  /** Makes it hold these songs, whether or not it exists. `isQueue`: they are those of the queue. */
  replace(label: string, name: string, entries: readonly Entry[], isQueue = false): Promise<WriteResult> {
    return this.#perform(label, name, { changes: replacement(entries), whole: 'make', isQueue });
  }

  remove(label: string, names: readonly string[]): Promise<WriteResult> {
    const plan: Plan = { changes: (entries) => [{ type: 'remove', entries }], whole: 'delete' };
    return this.#options.writes.perform(
      { label },
      allOf(names.map((name) => this.named(name).write(plan, false))),
    );
  }

  rename(from: string, to: string): Promise<WriteResult> {
    checkName(to);
    return this.#options.writes.perform(
      { label: `renamed "${from}" to "${to}"` },
      this.#renaming({ from, to }),
    );
  }

  #perform(label: string, name: string, plan: Plan): Promise<WriteResult> {
    checkName(name);
    return this.#options.writes.perform({ label }, this.named(name).write(plan, false));
  }

  /** The names are read in turn, since Mopidy may have given another than was asked for. */
  #renaming(names: { from: string; to: string }): Write {
    return ({ direction }) => {
      const back = { from: names.to, to: names.from };
      const result = this.#turns.take(async (): Promise<WriteResult> => {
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
          back.from = await this.#storage.rename(from, to);
        } catch (error) {
          return failed(error, reach);
        }
        await this.#show(back.from);
        return DONE;
      });
      return { result, inverse: this.#renaming(back), shown: false };
    };
  }

  async #items(): Promise<GroupItem[]> {
    return (await this.#storage.names()).map((name) => ({
      kind: 'group',
      type: 'playlist',
      key: name,
      label: name,
      path: name,
      contents: this.named(name).source,
    }));
  }

  /** Inside a renamed playlist the cursor stays inside, where `d` cuts a song and not the playlist. */
  async #show(focus: string): Promise<void> {
    const { store } = this.#options;
    // The next connection reads the list again.
    const items = await this.#items().catch(() => undefined);
    if (!items) return;
    const wasInside = store.getState().panes.playlists?.depth === 1;
    updateColumn(store, 'playlists', 0, (list) => ({
      ...withCursorOn(withItems(list, items), focus),
      phase: list.phase,
    }));
    const pane = store.getState().panes.playlists;
    if (pane?.columns[1] && wasInside) setPane(store, 'playlists', { ...pane, depth: 1 });
  }
}
