import { open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../../text/decode.ts';
import { writeAtomically } from '../write-atomically.ts';
import type { Entry } from './entry.ts';
import { formatHistory, parseHistory } from './history-format.ts';

export interface Snapshot {
  readonly path: string;
  readonly savedAt: Date;
  readonly songs: number;
}

export const HISTORY_LIMITS = { files: 50, bytes: 100 * 2 ** 20 };
const FILE_NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)_(\d+)\.m3u$/;

/** Queues that were about to be lost, as m3u files in a folder per server and partition. */
export class QueueHistory {
  /** Undefined for the default one. */
  partition: string | undefined;
  readonly #stateDirectory: string;
  readonly #serverName: () => string;
  readonly #limits: typeof HISTORY_LIMITS;
  #latest: { rows: WeakRef<readonly Entry[]> | undefined; at: number } = { rows: undefined, at: 0 };

  constructor(stateDirectory: string, serverName: () => string, limits = HISTORY_LIMITS) {
    this.#stateDirectory = stateDirectory;
    this.#serverName = serverName;
    this.#limits = limits;
  }

  get #directory(): string {
    const server = encodeURIComponent(this.#serverName()).replace(/^\./, '%2E').slice(-200);
    const partition = this.partition === undefined ? '' : `partition-${encodeURIComponent(this.partition)}`;
    return join(this.#stateDirectory, 'history', server, partition);
  }

  async save(rows: readonly Entry[]): Promise<void> {
    if (rows === this.#latest.rows?.deref()) return;
    const at = Math.max(Date.now(), this.#latest.at + 1);
    this.#latest = { rows: new WeakRef(rows), at };
    const name = `${new Date(at).toISOString().replaceAll(':', '-')}_${rows.length}.m3u`;
    await writeAtomically(join(this.#directory, name), formatHistory(rows));
    await this.#prune();
  }

  /** The newest first. */
  async list(): Promise<Snapshot[]> {
    const directory = this.#directory;
    const names = await readdir(directory).catch((error) =>
      error.code === 'ENOENT' ? [] : Promise.reject(error),
    );
    return names
      .sort()
      .reverse()
      .flatMap((name) => {
        const [, hour, minute, second, songs] = FILE_NAME.exec(name) ?? [];
        return songs
          ? [
              {
                path: join(directory, name),
                savedAt: new Date(`${hour}:${minute}:${second}`),
                songs: Number(songs),
              },
            ]
          : [];
      });
  }

  async read({ path }: Snapshot): Promise<Entry[]> {
    return parseHistory(decodeText(await readFile(path)));
  }

  async firstTitle({ path }: Snapshot): Promise<string> {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read().finally(() => file.close());
    return parseHistory(buffer.toString('utf8', 0, bytesRead))[0]?.track.title ?? 'a stream';
  }

  async #prune(): Promise<void> {
    let bytes = 0;
    for (const [age, { path }] of (await this.list()).entries()) {
      // Another tacet may be pruning too.
      bytes += (await stat(path).catch(() => undefined))?.size ?? 0;
      if (age > 0 && (age >= this.#limits.files || bytes > this.#limits.bytes))
        await rm(path, { force: true });
    }
  }
}
