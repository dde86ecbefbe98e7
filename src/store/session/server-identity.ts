/**
 * Which server a connection has reached, so that one server has one set of records and another's are left alone.
 *
 * MPD has no id. On each connection tacet therefore collects evidence (`model/server-evidence.ts`) and compares it
 * with the servers that it has seen before (`identity/known-servers.ts`). Each of those has a folder name for its
 * records, and a random mark to put on them. The comparison ends in one of three ways:
 *
 * - The same server. `clear` through `localhost:6600` files a step in `undo/2/localhost%3A6600`. `undo` through the
 *   socket finds the same start time and library, gets the same folder and mark, and undoes it.
 * - Another server. One with other songs takes over port 6600. It gets the folder `localhost%3A6600+2`, and sees none
 *   of the first one's records. Those are there again when the first one is back.
 * - Unsure. The server at port 6600 has restarted, and every sampled song has a later modification time: it may have
 *   been retagged, or be a copy. It gets a mark of its own but shares `folderFor`, so the old steps are listed and
 *   `doubtAbout` gives a reason to ask before one is applied. `confirm` makes the two one server. Records that carry
 *   no mark go in `ownFolderFor`, which is not shared until then.
 */
import { join } from 'node:path';
import type { Backend } from '../../backend/backend.ts';
import { Lazy } from '../../system/lazy.ts';
import type { Tasks } from '../../system/tasks.ts';
import { serverFolder } from './identity/folder-name.ts';
import type { KnownServer } from './identity/known-servers.ts';
import type { Registry } from './identity/registry.ts';
import type { ServerChanges } from './server-changes.ts';

export interface ServerIdentityOptions {
  readonly backend: Backend;
  readonly changes: ServerChanges;
  readonly tasks: Tasks;
  readonly stateDirectory: string;
  /** The client's address is the near end of an ssh tunnel, which says nothing about the server. */
  readonly isTunnelled?: boolean | undefined;
  /** Undefined for a server of which nothing is kept. */
  name(): string | undefined;
}

/** Which server the connection has reached. Read the members only once `identified` has nothing to wait for. */
export class ServerIdentity {
  /** When this run of MPD began, in milliseconds since 1970, to within about a second. Undefined if it does not say. */
  startedAt: number | undefined;
  readonly #options: ServerIdentityOptions;
  readonly #registry: Lazy<Registry>;
  /** The server that was identified last. */
  #server: KnownServer | undefined;
  /** How far the present connection has got. Each connection has a new object, by which a late answer is known. */
  #connection: { asking?: Promise<void> | undefined; isKnown?: boolean } = {};

  constructor(options: ServerIdentityOptions) {
    this.#options = options;
    this.#registry = new Lazy(
      async () => new (await import('./identity/registry.ts')).Registry(options.stateDirectory),
    );
    options.changes.watch([], () => {
      this.#connection = {};
    });
  }

  /** Stored with a record, so that `doubtAbout` can tell later whether the record is surely this server's. */
  get mark(): string {
    return this.#server?.marks[0] ?? '';
  }

  /** Undefined if the server of the present connection is known already. Rejects if the connection ends first. */
  identified(): Promise<void> | undefined {
    const connection = this.#connection;
    if (connection.isKnown) return undefined;
    connection.asking ??= this.#identify().then(
      () => this.identified(),
      (error: unknown) => {
        connection.asking = undefined;
        throw error;
      },
    );
    return connection.asking;
  }

  /** Stores fresh evidence after a scan, so that the server is recognised even if it restarts before the next use. */
  async refresh(): Promise<void> {
    await (this.identified() ?? this.#identify(this.mark));
  }

  /** Where to keep one kind of record for this server. It may not exist yet. Undefined for the demo. */
  folderFor(kind: string): string | undefined {
    const shared = this.#server?.doubt?.folder;
    return shared === undefined ? this.ownFolderFor(kind) : this.#pathOf(kind, shared);
  }

  /** Like `folderFor`, for records without a mark. A server that may be another never shares this folder. */
  ownFolderFor(kind: string): string | undefined {
    const name = this.#ownFolder;
    return name === undefined ? undefined : this.#pathOf(kind, name);
  }

  /** The last part of `ownFolderFor`. Without a connection, it is that of the server that was identified last. */
  async key(): Promise<string | undefined> {
    if (this.#options.name() !== undefined) await this.identified()?.catch(() => undefined);
    return this.#ownFolder;
  }

  /**
   * The folders in which release 0.2 may have kept one kind of record for this server, under its addresses; and those
   * of entries that turned out to be this server. `folderFor(kind)` may be among them.
   */
  formerFolders(kind: string): string[] {
    const names = [this.#ownFolder ?? [], this.#server?.formerFolders ?? []].flat();
    return names.map((name) => this.#pathOf(kind, name));
  }

  /** Why a record with this mark may be another server's, in words for the user. Undefined if it is this one's. */
  doubtAbout(mark: string): string | undefined {
    const server = this.#server;
    if (!server || server.marks.includes(mark) || (mark === '' && !server.doubt)) return undefined;
    const reason = this.#registry.value?.doubtAbout(server, mark);
    return reason && `This may be another server: ${reason}`;
  }

  /** The user has said that the records with this mark are this server's. */
  confirm(mark: string): void {
    const registry = this.#registry.value;
    if (!this.#server || !registry) return;
    const { server, stored } = registry.confirm(this.#server, mark);
    this.#server = server;
    void this.#options.tasks.add(stored);
  }

  get #ownFolder(): string | undefined {
    const name = this.#options.name();
    return name === undefined ? undefined : (this.#server?.folder ?? serverFolder(name));
  }

  #pathOf(kind: string, folder: string): string {
    return join(this.#options.stateDirectory, kind, folder);
  }

  async #identify(knownMark?: string): Promise<void> {
    const { backend, isTunnelled } = this.#options;
    const connection = this.#connection;
    const name = this.#options.name();
    if (name === undefined) {
      this.startedAt = Date.now() - (await backend.mpd.stats()).uptime * 1000;
    } else {
      const registry = await this.#registry.get();
      if (connection !== this.#connection) return;
      const route = { name, address: isTunnelled ? undefined : backend.client.address };
      const { server, evidence } = await registry.recognise(backend, route, knownMark);
      if (connection !== this.#connection) return;
      this.#server = server;
      if (!connection.isKnown)
        this.startedAt = evidence.stats && evidence.seen.time - evidence.stats.uptime * 1000;
    }
    connection.isKnown = true;
  }
}
