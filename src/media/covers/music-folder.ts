import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { inside } from '../../backend/music-folder.ts';
import { nameFromBytes, nameToBytes } from '../../mpd/index.ts';

/** A picture's file, or the reason why it cannot be had. */
export type Candidate = Uint8Array | string;

export const MOST_BYTES = 16 * 2 ** 20;
export const TOO_LARGE = 'it is larger than 16 MiB';

/** The music folder on this machine, by the server's paths. What is missing or lies outside it reads as empty. */
export class MusicFolder {
  readonly #root: string | undefined;

  constructor(root: string | undefined) {
    this.#root = root;
  }

  async list(folder: string): Promise<string[]> {
    const path = inside(this.#root, folder);
    const names = path ? await readdir(nameToBytes(path), 'buffer').catch(() => []) : [];
    return names.map((name) => nameFromBytes(name));
  }

  async picture(uri: string): Promise<Candidate[]> {
    const file = await this.#file(uri);
    if (!file?.size) return [];
    if (file.size > MOST_BYTES) return [TOO_LARGE];
    // The file may have grown since.
    return createReadStream(nameToBytes(file.path), { end: file.size - 1, highWaterMark: file.size })
      .toArray()
      .then(
        (parts) => [parts.length === 1 ? parts[0] : Buffer.concat(parts)],
        ({ code, message }: NodeJS.ErrnoException) => [code === 'EACCES' ? 'permission denied' : message],
      );
  }

  /** The pictures inside a song, the front cover first. */
  async embedded(uri: string): Promise<Candidate[]> {
    const file = await this.#file(uri);
    if (!file) return [];
    const { parseFile } = await import('music-metadata');
    const pictures = (await parseFile(file.path).catch(() => undefined))?.common.picture ?? [];
    const fronts = pictures.filter(({ type }) => type === 'Cover (front)');
    return [...new Set([...fronts, ...pictures])].map(({ data }) =>
      data.length > MOST_BYTES ? TOO_LARGE : data,
    );
  }

  /** Opening a pipe would wait for ever. */
  async #file(uri: string): Promise<{ path: string; size: number } | undefined> {
    const path = inside(this.#root, uri);
    const found = path ? await stat(nameToBytes(path)).catch(() => undefined) : undefined;
    return path && found?.isFile() ? { path, size: found.size } : undefined;
  }
}
