import { join } from 'node:path';
import type { Backend } from '../../backend/backend.ts';
import { serverFolder } from '../history/history.ts';
import type { ServerChanges } from './server-changes.ts';

export interface ServerIdentityOptions {
  readonly backend: Backend;
  readonly changes: ServerChanges;
  readonly stateDirectory: string;
  /** Undefined for a server of which nothing is kept. */
  name(): string | undefined;
}

/** Which server the connection has reached. Read the members only once `identified` has nothing to wait for. */
export class ServerIdentity {
  /** When this run of MPD began, in milliseconds since 1970, to within about a second. Undefined if it does not say. */
  startedAt: number | undefined;
  /** Stored with a record, so that `doubtAbout` can tell later whether the record is surely this server's. */
  readonly mark: string = '';
  readonly #options: ServerIdentityOptions;
  #asking: Promise<void> | undefined;
  #isKnown = false;

  constructor(options: ServerIdentityOptions) {
    this.#options = options;
    options.changes.watch([], () => {
      [this.#asking, this.#isKnown] = [undefined, false];
    });
  }

  /** Undefined if the server of the present connection is known already. Rejects if the connection ends first. */
  identified(): Promise<void> | undefined {
    const { mpd, lacks } = this.#options.backend;
    if (this.#isKnown) return undefined;
    this.#asking ??= mpd.stats().then(({ uptime }) => {
      this.startedAt = lacks('statistics') ? undefined : Date.now() - uptime * 1000;
      this.#isKnown = true;
    });
    return this.#asking;
  }

  /** Where to keep one kind of record for this server. It may not exist yet. Undefined for the demo. */
  folderFor(kind: string): string | undefined {
    const name = this.#options.name();
    return name === undefined ? undefined : join(this.#options.stateDirectory, kind, serverFolder(name));
  }

  /** The folders in which release 0.2 may have kept one kind of record for this server, under its addresses. */
  formerFolders(kind: string): string[] {
    return [this.folderFor(kind) ?? []].flat();
  }

  /** Why a record with this mark may be another server's, in words for the user. Undefined if it is this one's. */
  doubtAbout(_mark: string): string | undefined {
    return undefined;
  }

  /** The user has said that the records with this mark are this server's. */
  confirm(_mark: string): void {}
}
