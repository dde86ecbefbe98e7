import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../../formats/encodings/decode.ts';
import {
  damageIn,
  formatHistory,
  parseHistory,
  playlistNamedIn,
} from '../../formats/playlists/history-format.ts';
import type { Entry } from '../../model/entry.ts';
import { UNLOADED } from '../../model/track.ts';
import { nameFromBytes } from '../../mpd/index.ts';
import { flatten } from '../../system/collections.ts';
import { unlessMissing, writeAtomically } from '../../system/files.ts';
import { withLock } from '../../system/lock.ts';
import { pruneAround } from '../../system/prune.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';

export interface Snapshot {
  readonly path: string;
  /** Orders the files. It is the time of saving, raised above that of every earlier file if the clock was set back. */
  readonly rank: number;
  readonly savedAt: Date;
  readonly songs: number;
}

export interface Preview {
  /** The first song's title. */
  readonly first: string;
  /** Undefined for a queue. */
  readonly playlist: string | undefined;
  /** What is wrong with the file, if anything. */
  readonly damage: string | undefined;
}

const HISTORY_LIMITS = { maxFiles: 50, maxBytes: 100 * 2 ** 20 };
export const MANY_SONGS = 5;
const PIECE_LENGTH = 100_000;
const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d\.\d{3}Z`;
/** `RANK_SONGS.m3u`, with `_SAVED` before the dot if the file was saved at another time than its rank says. */
const FILE_NAME = new RegExp(String.raw`^(${TIME})_(\d+)(?:_(${TIME}))?\.m3u$`);

function timeInName(time: number): string {
  return new Date(time).toISOString().replaceAll(':', '-');
}

function parseTime(text: string): number {
  return Date.parse(text.replace(/T(\d\d)-(\d\d)-/, 'T$1:$2:'));
}

function snapshotAt(directory: string, name: string): Snapshot | undefined {
  const [, rank = '', songs, savedAt = rank] = FILE_NAME.exec(name) ?? [];
  if (!songs || Number.isNaN(parseTime(rank) + parseTime(savedAt))) return undefined;
  return {
    path: join(directory, name),
    rank: parseTime(rank),
    savedAt: new Date(parseTime(savedAt)),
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

function textOf(bytes: Buffer): string {
  // As tacet wrote it, stray bytes belong to file names. An editor may have saved it in another form.
  return bytes.indexOf('#EXTM3U\n') === 0 ? nameFromBytes(bytes) : decodeText(bytes);
}

function* parseInPieces(text: string): Steps<Entry[]> {
  const pieces: Entry[][] = [];
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n#EXTINF:', start + PIECE_LENGTH) + 1 || text.length;
    pieces.push(parseHistory(text.slice(start, end)));
    start = end;
    yield;
  }
  return flatten(pieces);
}

/** Whether a file has these rows already, as when two players saw one queue being cleared. */
async function holds(snapshot: Snapshot, rows: readonly Entry[], playlist?: string): Promise<boolean> {
  if (snapshot.songs !== rows.length) return false;
  const text = await readFile(snapshot.path).then(textOf, () => '');
  if (damageIn(text, snapshot.songs) || playlistNamedIn(text) !== playlist) return false;
  const saved = await withBreaks(parseInPieces(text));
  const isSaved = ({ track, priority, range }: Entry, index: number): boolean => {
    const other = saved[index];
    // A player that only watched may not have read every row.
    if (track === UNLOADED) return true;
    const hasSameRange = other?.range?.start === range?.start && other?.range?.end === range?.end;
    return other?.track.file === track.file && other.priority === priority && hasSameRange;
  };
  let areSaved = saved.length === rows.length;
  await withBreaks(
    eachStep(rows.length, (index) => {
      areSaved &&= isSaved(rows[index] as Entry, index);
    }),
  );
  return areSaved;
}

/** Queues that were about to be lost and playlists that were about to change, as m3u files in a folder per server. */
export class History {
  /** Undefined for the default one. */
  partition: string | undefined;
  readonly #stateDirectory: string;
  readonly #serverKey: () => Promise<string>;
  readonly #limits: typeof HISTORY_LIMITS;
  readonly #saves = new SerialQueue();

  /** `serverKey` gives the name of the server's folder. */
  constructor(stateDirectory: string, serverKey: () => Promise<string>, limits = HISTORY_LIMITS) {
    this.#stateDirectory = stateDirectory;
    this.#serverKey = serverKey;
    this.#limits = limits;
  }

  /** Without a playlist's name, the rows are the queue's. Rows that equal the newest file are not saved again. */
  async save(rows: readonly Entry[], playlist?: string): Promise<void> {
    if (rows.every(({ track }) => track === UNLOADED)) return;
    const directory = await this.#directory(playlist === undefined ? 'queues' : 'playlists');
    const write = async (): Promise<void> => {
      const [newest] = await snapshotsIn(directory);
      if (newest && (await holds(newest, rows, playlist))) return;
      const now = Date.now();
      const rank = Math.max(now, (newest?.rank ?? 0) + 1);
      const name = `${timeInName(rank)}_${rows.length}${rank === now ? '' : `_${timeInName(now)}`}.m3u`;
      await writeAtomically(join(directory, name), formatHistory(rows, playlist));
      await pruneAround(join(directory, name), {
        ...this.#limits,
        rank: (other) => snapshotAt(directory, other)?.rank,
      });
    };
    await this.#saves.run(() => withLock(join(directory, '.lock'), write));
  }

  /** Queues come first, so that number 1 is the last queue whatever has happened to playlists. */
  async list(): Promise<Snapshot[]> {
    const directories = await Promise.all([this.#directory('queues'), this.#directory('playlists')]);
    return (await Promise.all(directories.map(snapshotsIn))).flat();
  }

  /** Rejects if the file is damaged. */
  async read({ path, songs }: Snapshot): Promise<Entry[]> {
    const text = textOf(await readFile(path));
    const damage = damageIn(text, songs);
    if (damage) throw new Error(`The history file ${path} is damaged: ${damage}`);
    return parseHistory(text);
  }

  /** Reads the start of a file. Damage at the end of a long one shows only when it is read whole. */
  async peek({ path, songs }: Snapshot): Promise<Preview> {
    const file = await open(path);
    const { buffer, bytesRead } = await file.read().finally(() => file.close());
    const start = textOf(buffer.subarray(0, bytesRead));
    const damage = bytesRead < buffer.length ? damageIn(start, songs) : undefined;
    const [first] = parseHistory(start);
    return {
      first: first ? (first.track.title ?? 'a stream') : '',
      playlist: playlistNamedIn(start),
      damage,
    };
  }

  /** Partitions share their playlists. */
  async #directory(kind: 'queues' | 'playlists'): Promise<string> {
    // The partition may change while the server is being identified.
    const partition = this.partition === undefined ? '' : `partition-${encodeURIComponent(this.partition)}`;
    const server = await this.#serverKey();
    return join(this.#stateDirectory, 'history', server, kind === 'playlists' ? kind : partition);
  }
}

/** Whether losing so many songs deserves a history file and, if another client did it, an undo step. */
export function isLargeLoss(lost: number, total: number): boolean {
  return lost > 0 && (lost >= MANY_SONGS || lost === total || (lost > 1 && lost * 2 > total));
}
