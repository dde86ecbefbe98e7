import { createReadStream, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { mkdir, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

/** A file cannot be read. The message names the file; `reason` does not. */
export class ReadError extends Error {
  readonly reason: string;

  constructor(name: string, reason: string, options?: ErrorOptions) {
    super(`Cannot read ${name}: ${reason}`, options);
    this.reason = reason;
  }

  /** For an error of the system, such as ENOENT, which becomes the `cause`. */
  static from(name: string, cause: unknown): ReadError {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    return new ReadError(name, REASONS[code] ?? message, { cause });
  }

  static tooLarge(name: string, maxBytes: number): ReadError {
    const limit = maxBytes % 2 ** 20 === 0 ? `${maxBytes / 2 ** 20} MiB` : `${maxBytes} bytes`;
    return new ReadError(name, `it is larger than ${limit}`);
  }
}

export function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

/** Gives undefined if the file or folder is not there, and passes on any other error. */
export function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  return work.catch((error) => (isMissing(error) ? undefined : Promise.reject(error)));
}

/** Reads a file or a pipe, or throws a `ReadError`. */
export async function readBytes(path: string, maxBytes: number): Promise<Buffer> {
  // `end` is inclusive: the one byte more tells a file that is too large.
  const chunks = await createReadStream(path, { end: maxBytes })
    .toArray()
    .catch((cause) => Promise.reject(ReadError.from(path, cause)));
  const bytes = Buffer.concat(chunks);
  if (bytes.length > maxBytes) throw ReadError.tooLarge(path, maxBytes);
  return bytes;
}

/**
 * Puts a finished file in the place of another, and resolves once a power cut could not undo that. The rename happens
 * before the call returns, so nothing else in this process runs between a caller's last check and the rename.
 */
export function replaceFile(temporaryFile: string | Buffer, path: string | Buffer): Promise<void> {
  renameSync(temporaryFile, path);
  const folder = typeof path === 'string' ? dirname(path) : path.subarray(0, path.lastIndexOf('/') + 1);
  // Not every file system can flush a folder.
  return open(folder)
    .then((handle) => handle.sync().finally(() => handle.close()))
    .catch(() => undefined);
}

/**
 * The file is either whole or as it was, even after a power cut. Only its owner can read it.
 * `isWanted` is asked just before the rename. If it says no, nothing changes and the result is false.
 */
export async function writeAtomically(
  path: string,
  content: Iterable<string | Uint8Array>,
  isWanted?: () => boolean,
): Promise<boolean> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  // Threads, and processes in different containers, share a process id.
  const temporaryFile = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const file = await open(temporaryFile, 'w', 0o600);
  try {
    await writeFile(file, content);
    await file.sync();
    if (isWanted?.() === false) return false;
    await replaceFile(temporaryFile, path);
    return true;
  } finally {
    await file.close();
    await rm(temporaryFile, { force: true });
  }
}

/** Writes files by their paths inside a folder, making the folders that they need. */
export function writeFiles(directory: string, files: Iterable<[string, string | Buffer]>): void {
  mkdirSync(directory, { recursive: true });
  for (const [name, content] of files) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

export function playlistFiles(playlists: Record<string, string[]>): [string, string][] {
  return Object.entries(playlists).map(([name, uris]) => [
    `${name}.m3u`,
    uris.map((uri) => `${uri}\n`).join(''),
  ]);
}
