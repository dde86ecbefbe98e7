import { createHash } from 'node:crypto';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing, writeAtomically } from '../../system/files.ts';
import { claimFile, isClaimHeld } from '../../system/processes.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { readSubmission, type Submission } from './submission.ts';

/** A listen's file, which no other tacet sends while this one holds it. */
export interface Claim {
  readonly folder: string;
  /** The listen's file name in the spool. */
  readonly name: string;
  readonly path: string;
  /** Undefined if the file is damaged. */
  readonly listen: Submission | undefined;
}

/** `TIME-HASH.json` waits. `TIME-HASH.json.PID-SINCE` is being sent by that process. */
const FILE = /^(\d+-\w+\.json)(?:\.(\d+)-(\d+))?$/;
/** Longer than any request. After that the process id may be another program's. */
const ABANDONED_MS = 60_000;

/** The listens that have not been delivered, a file each. Several tacets may share it: renaming a file claims it. */
export class Spool {
  readonly #folder: () => string;
  /** What the disk has not taken yet. */
  readonly #unsaved: Submission[] = [];
  readonly #saves = new SerialQueue();

  constructor(folder: () => string) {
    this.#folder = folder;
  }

  /** Writes these, and those that could not be written before. */
  save(...listens: Submission[]): Promise<void> {
    this.#unsaved.push(...listens);
    return this.#saves.run(async () => {
      for (let listen = this.#unsaved[0]; listen; listen = this.#unsaved[0]) {
        const text = JSON.stringify(listen);
        const hash = createHash('sha256').update(text).digest('hex').slice(0, 12);
        await writeAtomically(join(this.#folder(), `${listen.listened_at}-${hash}.json`), [text]);
        this.#unsaved.shift();
      }
    });
  }

  /** The files of all listens, oldest first, including those that are being sent. */
  async list(): Promise<string[]> {
    const files = (await unlessMissing(readdir(this.#folder()))) ?? [];
    return files.filter((file) => FILE.test(file)).sort();
  }

  /** Undefined if another tacet is sending that file, or has sent it. */
  async claim(file: string): Promise<Claim | undefined> {
    const folder = this.#folder();
    const [, name = '', pid, since] = FILE.exec(file) ?? [];
    if (pid && isClaimHeld(Number(pid), Number(since), ABANDONED_MS)) return undefined;
    const path = join(folder, `${name}.${process.pid}-${Date.now()}`);
    if (!claimFile(join(folder, file), path)) return undefined;
    return { folder, name, path, listen: await readSubmission(path) };
  }

  /** Lets the listen wait again, unless it was removed or set aside. */
  async release({ folder, name, path }: Claim): Promise<void> {
    await unlessMissing(rename(path, join(folder, name)));
  }

  async remove({ path }: Claim): Promise<void> {
    await rm(path, { force: true });
  }

  /** Gives the folder where it is now. */
  async setAside({ folder, name, path }: Claim): Promise<string> {
    const aside = join(folder, 'refused');
    await mkdir(aside, { recursive: true, mode: 0o700 });
    await unlessMissing(rename(path, join(aside, name)));
    return aside;
  }
}
