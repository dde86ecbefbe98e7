import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../../formats/encodings/decode.ts';
import { formatHistory, parseHistory, playlistNamedIn } from '../../formats/playlists/history-format.ts';
import type { Entry } from '../../model/entry.ts';
import { nameFromBytes } from '../../mpd/index.ts';
import { unlessMissing, writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';

export interface Snapshot {
  readonly path: string;
  readonly savedAt: Date;
  readonly songs: number;
}

const HISTORY_LIMITS = { maxFiles: 50, maxBytes: 100 * 2 ** 20 };
export const MANY_SONGS = 5;
const FILE_NAME = /^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)_(\d+)\.m3u$/;

export function serverFolder(name: string): string {
  return encodeURIComponent(name).replace(/^\./, '%2E').slice(-200);
}

function snapshotAt(directory: string, name: string): Snapshot | undefined {
  const [, hour, minute, second, songs] = FILE_NAME.exec(name) ?? [];
  if (!songs) return undefined;
  return {
    path: join(directory, name),
    savedAt: new Date(`${hour}:${minute}:${second}`),
    songs: Number(songs),
  };
}

/** The newest first. */
async function snapshotsIn(directory: string): Promise<Snapshot[]> {
  const names = (await unlessMissing(readdir(directory))) ?? [];
  return names
    .sort()
    .reverse()
    .flatMap((name) => snapshotAt(directory, name) ?? []);
}

/** Queues that were about to be lost and playlists that were about to change, as m3u files in a folder per server. */
export class History {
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

  /** Without a playlist's name, the rows are the queue's. */
  async save(rows: readonly Entry[], playlist?: string): Promise<void> {
    if (rows === this.#latest.rows?.deref()) return;
    const at = Math.max(Date.now(), this.#latest.at + 1);
    this.#latest = { rows: undefined, at };
    const directory = this.#directory(playlist === undefined ? 'queues' : 'playlists');
    const name = `${new Date(at).toISOString().replaceAll(':', '-')}_${rows.length}.m3u`;
    await writeAtomically(join(directory, name), formatHistory(rows, playlist));
    this.#latest.rows = new WeakRef(rows);
    await pruneAround(join(directory, name), {
      ...this.#limits,
      rank: (other) => snapshotAt(directory, other)?.savedAt.getTime(),
    });
  }

  /** Queues come first, so that number 1 is the last queue whatever has happened to playlists. */
  async list(): Promise<Snapshot[]> {
    return [
      ...(await snapshotsIn(this.#directory('queues'))),
      ...(await snapshotsIn(this.#directory('playlists'))),
    ];
  }

  async read({ path }: Snapshot): Promise<Entry[]> {
    const bytes = await readFile(path);
    // As tacet wrote it, stray bytes belong to file names. An editor may have saved it in another form.
    const isAsWritten = bytes.indexOf('#EXTM3U\n') === 0;
    return parseHistory(isAsWritten ? nameFromBytes(bytes) : decodeText(bytes));
  }

  /** Its first song's title, and its name if it is a playlist. */
  async peek({ path }: Snapshot): Promise<{ first: string; playlist: string | undefined }> {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read().finally(() => file.close());
    const start = buffer.toString('utf8', 0, bytesRead);
    return { first: parseHistory(start)[0]?.track.title ?? 'a stream', playlist: playlistNamedIn(start) };
  }

  /** Partitions share their playlists. */
  #directory(kind: 'queues' | 'playlists'): string {
    const server = serverFolder(this.#serverName());
    const partition = this.partition === undefined ? '' : `partition-${encodeURIComponent(this.partition)}`;
    return join(this.#stateDirectory, 'history', server, kind === 'playlists' ? kind : partition);
  }
}

/** Whether losing so many songs deserves a history file and, if another client did it, an undo step. */
export function isLargeLoss(lost: number, total: number): boolean {
  return lost > 0 && (lost >= MANY_SONGS || lost === total || (lost > 1 && lost * 2 > total));
}
