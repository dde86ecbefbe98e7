import { copyFileSync, linkSync, readFileSync, type Stats } from 'node:fs';
import { type FileHandle, open, readdir, readFile, realpath, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { M3uDocument } from '../../../formats/playlists/m3u-document.ts';
import { Entry } from '../../../model/entry.ts';
import { addedIn, lists } from '../../../model/listing.ts';
import { nameToStore } from '../../../model/stations.ts';
import { bareTrack, isStream, withFile } from '../../../model/track.ts';
import { AckCode } from '../../../mpd/index.ts';
import { replaceFile } from '../../../system/files.ts';
import { isAck } from '../../errors.ts';
import type { Rewrite } from '../../rewrite.ts';
import type { Endpoint } from '../endpoint.ts';
import { listFiles } from './reading.ts';

/** The folder cannot serve for this playlist, and nothing has been changed. */
class OutOfReach extends Error {}

const NO_ACCESS = /^(ENOENT|ENOTDIR|EACCES|EPERM|EROFS|EXDEV)$/;
const GROUP_MAY_WRITE = 0o020;

function isOutOfReach(error: unknown): boolean {
  return error instanceof OutOfReach || NO_ACCESS.test(String((error as NodeJS.ErrnoException).code));
}

/** MPD may run as another user, and has to be able to append to the file afterwards. */
async function giveOwner(file: FileHandle, { uid, gid }: Stats, mode: number): Promise<void> {
  await file.chmod(mode);
  const own = await file.stat();
  if (own.uid === uid && own.gid === gid) return;
  await file.chown(uid, gid).catch(async (error: unknown) => {
    if (own.uid === uid) return;
    if (!(mode & GROUP_MAY_WRITE)) throw error;
    await file.chown(-1, gid);
  });
}

/** Edits the files in MPD's playlist folder, which keeps every line that MPD's own commands would drop. */
export class PlaylistFolder {
  readonly #server: Endpoint;
  readonly #path: string;
  /** As last written or deleted: it has the places of cut songs, so that undo gives the same bytes again. */
  readonly #files = new Map<string, { document: M3uDocument; stats: Stats | undefined }>();

  constructor(server: Endpoint, path: string) {
    this.#server = server;
    this.#path = path;
  }

  /** Whether it holds the playlists that the server lists. A write makes sure by having MPD read its draft. */
  async holds(names: readonly string[]): Promise<boolean> {
    const files = new Set(await readdir(this.#path).catch(() => undefined));
    return names.every((name) => files.has(`${name}.m3u`));
  }

  /** Tells each entry its lines, so that a copy has them too. */
  async study(name: string, entries: readonly Entry[]): Promise<void> {
    await this.#open(name, entries).catch(() => undefined);
  }

  /** False if this has to be left to MPD. */
  async rewrite(job: Rewrite): Promise<boolean> {
    try {
      const document = job.from ? await this.#open(job.name, job.from) : this.#blank(job);
      if (document)
        await (job.to
          ? this.#write(job, document.holding(await this.#spelt(job, job.to)))
          : this.#delete(job));
      return true;
    } catch (error) {
      if (isOutOfReach(error)) return false;
      throw error;
    }
  }

  #pathOf(name: string): string {
    return join(this.#path, `${name}.m3u`);
  }

  /** Undefined if it no longer holds these entries. */
  async #open(name: string, entries: readonly Entry[]): Promise<M3uDocument | undefined> {
    const path = this.#pathOf(name);
    const [text, stats] = await Promise.all([readFile(path, 'latin1'), stat(path)]);
    if (!lists(await listFiles(this.#server, name), entries)) return undefined;
    const last = this.#files.get(name)?.document;
    const isSame = last?.text === text && last.entries.every((entry, index) => entry === entries[index]);
    const document = isSame ? last : M3uDocument.parse(text, entries);
    if (!document && text !== (await readFile(path, 'latin1'))) return undefined;
    if (!document) throw new Error(`MPD cannot read ${path} as lines of text; save it as UTF-8`);
    this.#files.set(name, { document, stats });
    return document;
  }

  /** A deleted playlist that comes back gets its comments again. */
  #blank({ name, to = [] }: Rewrite): M3uDocument | undefined {
    const last = this.#files.get(name)?.document;
    if (last && (to[0] ? last.knows(to[0]) : last.entries.length === 0)) return last;
    this.#files.delete(name);
    return M3uDocument.parse('', []);
  }

  /** MPD hides the password in a stream's URL from its clients, but writes it when it saves the queue. */
  async #spelt({ isQueue, draftName }: Rewrite, to: readonly Entry[]): Promise<readonly Entry[]> {
    const streams = isQueue ? to.filter(({ track, line }) => isStream(track.file) && !line?.text) : [];
    if (streams.length === 0) return to;
    const name = draftName();
    await this.#server.mpd.save(name);
    const saved = (await listFiles(this.#server, name)).map((file) => new Entry(bareTrack(file)));
    await this.#open(name, saved);
    this.#files.delete(name);
    const lines = new Map(saved.map(({ track, line }) => [track.file, line?.text]));
    for (const entry of streams) {
      const [url, title] = [lines.get(entry.track.file), nameToStore(entry)];
      const directive = title ? Buffer.from(`#EXTINF:-1,${title}\n`).toString('latin1') : '';
      if (url?.includes('@')) entry.line = { ...entry.line, text: directive + url };
    }
    return to;
  }

  async #delete(job: Rewrite): Promise<void> {
    job.willWrite(undefined);
    await this.#server.mpd.rename(job.name, job.asideName());
    job.reached('applied');
  }

  async #write(job: Rewrite, document: M3uDocument): Promise<void> {
    const { name, from } = job;
    const old = this.#files.get(name);
    const draftName = job.draftName();
    const draft = this.#pathOf(draftName);
    try {
      await this.#writeDraft(draft, document.text, old?.stats);
      await this.#check(draftName, document.entries, from);
      if (from) {
        // The file behind a link is the one to change.
        if (!(await this.#replace(job, await realpath(this.#pathOf(name)), draft, old?.document.text)))
          return;
      } else {
        job.willWrite(document.entries);
        this.#files.set(name, { document, stats: old?.stats });
        await this.#server.mpd.rename(draftName, name);
      }
      job.reached('applied');
      this.#files.set(name, { document, stats: old?.stats });
    } finally {
      await rm(draft, { force: true });
    }
  }

  async #writeDraft(path: string, text: string, like: Stats | undefined): Promise<void> {
    const owner = like ?? (await stat(this.#path));
    const file = await open(path, 'wx');
    try {
      await giveOwner(file, owner, owner.mode & (like ? 0o777 : 0o666));
      await file.writeFile(text, 'latin1');
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** Shows that this is the server's folder, that MPD may read the draft, and that it reads what was meant. */
  async #check(draftName: string, to: readonly Entry[], from: readonly Entry[] | undefined): Promise<void> {
    const files = await listFiles(this.#server, draftName).catch((error) => {
      throw isAck(error, AckCode.NotFound) ? new OutOfReach() : error;
    });
    const respelt = addedIn(to, from);
    for (const entry of to) if (entry.track.file.startsWith('\uFEFF')) respelt.add(entry);
    if (!lists(files, to, respelt))
      throw new Error('MPD would read other songs from the new file than were meant');
    to.forEach((entry, index) => {
      if (respelt.has(entry)) entry.track = withFile(entry.track, files[index] as string);
    });
  }

  /** Nothing is awaited before the rename, which leaves another writer the least time. False if one has been quicker. */
  async #replace(job: Rewrite, path: string, draft: string, expected: string | undefined): Promise<boolean> {
    if (readFileSync(path, 'latin1') !== expected) return false;
    // Its removal through MPD also tells other clients of the change.
    const aside = this.#pathOf(job.asideName());
    try {
      linkSync(path, aside);
    } catch {
      copyFileSync(path, aside);
    }
    const flushed = replaceFile(draft, path);
    job.willWrite(job.to);
    await flushed;
    return true;
  }
}
