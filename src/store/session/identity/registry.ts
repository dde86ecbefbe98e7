import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import type { Backend } from '../../../backend/backend.ts';
import { isSameProcess, type ServerEvidence, timeBetween } from '../../../model/server-evidence.ts';
import { writeAtomically } from '../../../system/files.ts';
import { readJsonSync } from '../../../system/json.ts';
import { withLock } from '../../../system/lock.ts';
import { mergeFolder } from '../../../system/merge-folder.ts';
import {
  type KnownServer,
  type KnownServers,
  type Recognised,
  serverWithMark,
  withConfirmation,
  withFirst,
  withSighting,
} from './known-servers.ts';
import { readEvidence } from './read-evidence.ts';
import { addressesOf, namesOf, type ServerRoute } from './route.ts';

/** Another format has a file of its own. */
const FORMAT = 1;
/** The kinds of record whose former folders are merged file by file. The journal converts its own. */
const MERGED_KINDS = ['history', 'endless/1', 'listenbrainz/1'];
/** A sighting that shows nothing new is stored at most this often, which spares most shell commands a write. */
const REWRITE_MS = 60_000;

const Dated = v.array(v.tuple([v.string(), v.number()]));
const FolderName = v.pipe(v.string(), v.regex(/^(?!\.\.?$)[^/\0]+$/));
const StoredServer = v.object({
  marks: v.tupleWithRest([v.string()], v.string()),
  folder: FolderName,
  formerFolders: v.array(FolderName),
  doubt: v.optional(v.object({ folder: FolderName, reason: v.string() })),
  evidence: v.object({
    addresses: v.array(v.string()),
    seen: v.object({
      time: v.number(),
      sinceBoot: v.number(),
      bootId: v.optional(v.string()),
      latency: v.number(),
    }),
    stats: v.optional(
      v.object({ uptime: v.number(), scannedAt: v.number(), songs: v.number(), duration: v.number() }),
    ),
    queueVersion: v.optional(v.number()),
    musicFolder: v.optional(v.string()),
    outputs: v.array(v.string()),
    playlists: Dated,
    songs: Dated,
  }),
});
const Stored = v.object({ servers: v.array(StoredServer) });

/** An entry without what changes from one moment to the next. */
function lastingPart({ marks, formerFolders, evidence }: KnownServer): string {
  const { addresses, stats, musicFolder, outputs, playlists, songs } = evidence;
  const library = [stats?.scannedAt, stats?.songs, stats?.duration, songs];
  return JSON.stringify([
    marks,
    formerFolders,
    addresses.toSorted(),
    musicFolder,
    outputs,
    playlists,
    library,
  ]);
}

function isWorthStoring(known: KnownServers, now: KnownServer): boolean {
  const old = serverWithMark(known, now, now.marks[0]);
  if (!old || lastingPart(old) !== lastingPart(now)) return true;
  if (now.evidence.stats && !isSameProcess(old.evidence, now.evidence)) return true;
  return timeBetween(old.evidence.seen, now.evidence.seen) > REWRITE_MS;
}

/**
 * The file of known servers. It is replaced whole under a lock, so tacets that meet a new server together agree on
 * its entry. If it is damaged, servers get new marks, and the records with the old marks are doubted.
 */
export class Registry {
  readonly #stateDirectory: string;
  readonly #path: string;
  /** Stands in for the file while that cannot be written. */
  #unsaved: KnownServers | undefined;

  constructor(stateDirectory: string) {
    this.#stateDirectory = stateDirectory;
    this.#path = join(stateDirectory, 'servers', `${FORMAT}.json`);
  }

  /** Asks the server about itself, and finds or adds its entry. `knownMark` is set if the entry is known already. */
  async recognise(
    backend: Backend,
    route: ServerRoute,
    knownMark?: string,
  ): Promise<{ server: KnownServer; evidence: ServerEvidence }> {
    const before = this.#read().map((server) => server.evidence);
    const evidence = await readEvidence(backend, addressesOf(route), before, knownMark !== undefined);
    const sighting = { evidence, names: namesOf(route), newMark: randomBytes(6).toString('hex'), knownMark };
    const known = this.#read();
    let [server] = withSighting(known, sighting);
    if (isWorthStoring(known, server))
      server = await this.#update((latest) => withSighting(latest, sighting));
    await this.#gatherRecords(server);
    return { server, evidence };
  }

  /** Why the records with this mark may be another server's than `own`. Undefined if they are its own. */
  doubtAbout(own: KnownServer, mark: string): string | undefined {
    // Another tacet may have had the user's answer.
    const known = withFirst(this.#read(), own);
    const [server] = known;
    const maker = serverWithMark(known, server, mark);
    if (maker === server) return undefined;
    if (!maker) return 'tacet no longer knows the server on which that was done';
    return server.doubt?.reason ?? 'a server that looks like it has been used in between';
  }

  /** Gives the entry as it will be, and the work of storing it. */
  confirm(own: KnownServer, mark: string): { server: KnownServer; stored: Promise<void> } {
    const confirmed = (known: KnownServers): Recognised => withConfirmation(withFirst(known, own), mark);
    const [server] = confirmed(this.#read());
    return { server, stored: this.#update(confirmed).then((entry) => this.#gatherRecords(entry)) };
  }

  #read(): KnownServers {
    return this.#unsaved ?? readJsonSync(this.#path, Stored)?.servers ?? [];
  }

  async #update(change: (known: KnownServers) => Recognised): Promise<KnownServer> {
    try {
      return await withLock(`${this.#path}.lock`, async () => {
        const servers = change(readJsonSync(this.#path, Stored)?.servers ?? this.#unsaved ?? []);
        await writeAtomically(this.#path, [JSON.stringify({ servers })]);
        this.#unsaved = undefined;
        return servers[0];
      });
    } catch {
      // Whoever then fails to store a record says what is wrong with the folder.
      const servers = change(this.#read());
      this.#unsaved = servers;
      return servers[0];
    }
  }

  /** Runs at each sighting, which finishes a merge that was killed and takes in what an older tacet still writes. */
  async #gatherRecords({ folder, formerFolders }: KnownServer): Promise<void> {
    // Without a stored claim, another server could be given the same folders.
    if (this.#unsaved) return;
    for (const kind of MERGED_KINDS) {
      const parent = join(this.#stateDirectory, kind);
      for (const former of formerFolders)
        await mergeFolder(join(parent, former), join(parent, folder)).catch(() => undefined);
    }
  }
}
