import { readdir, readFile, stat } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { nameFromBytes, nameToBytes } from '../mpd/index.ts';
import { ReadError } from '../system/files.ts';

/** The server's music folder, read by the paths that MPD uses. A path that leads out of it is treated as missing. */
export interface MusicFolder {
  /** Set if tacet cannot get at the folder, which then reads as empty. It tells the user what to do about that. */
  readonly absence?: string;
  /** The names in a folder; none if it cannot be read. */
  list(folder: string): Promise<string[]>;
  /** Undefined if there is no such file. Throws a `ReadError` for one that is too large or cannot be read. */
  read(file: string, maxBytes: number): Promise<Buffer | undefined>;
  /** For programs and libraries that take a path. Undefined unless the folder is on this machine. */
  localPath(file: string): string | undefined;
}

/** The path of `name` in a folder; undefined if the name leads out of it. */
export function inside(folder: string, name: string): string | undefined {
  const path = resolve(folder, name);
  return /^\.\.(?:\/|$)/.test(relative(folder, path)) ? undefined : path;
}

/** The path on this machine of a regular file. Anything else is left alone, as opening a pipe would wait for ever. */
export async function localFile(folder: MusicFolder, file: string): Promise<string | undefined> {
  const path = folder.localPath(file);
  return path && (await stat(nameToBytes(path)).catch(() => undefined))?.isFile() ? path : undefined;
}

export function localFolder(root: string): MusicFolder {
  return {
    async list(folder): Promise<string[]> {
      const path = inside(root, folder);
      const names = path ? await readdir(nameToBytes(path), 'buffer').catch(() => []) : [];
      return names.map((name) => nameFromBytes(name));
    },
    async read(file, maxBytes): Promise<Buffer | undefined> {
      const path = inside(root, file);
      const stats = path ? await stat(nameToBytes(path)).catch(() => undefined) : undefined;
      if (!path || !stats?.isFile()) return undefined;
      if (stats.size > maxBytes) throw ReadError.tooLarge(path, maxBytes);
      return readFile(nameToBytes(path)).catch((cause) => Promise.reject(ReadError.from(path, cause)));
    },
    localPath: (file) => inside(root, file),
  };
}

export function absentFolder(absence: string): MusicFolder {
  return { absence, list: async () => [], read: async () => undefined, localPath: () => undefined };
}
