import { createHash } from 'node:crypto';
import { utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Backend } from '../../backend/backend.ts';
import { coverCandidates } from '../../media/covers/candidates.ts';
import { directoryOf, type Track, tagText } from '../../model/track.ts';
import { writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';
import { Tasks } from '../../system/tasks.ts';

/** A notification may still show an earlier song's. */
const MOST_FILES = 4;
const SIGNATURE_BYTES = 48;
const EXTENSIONS: readonly [start: RegExp, extension: string][] = [
  [/^\xff\xd8/, 'jpg'],
  [/^\x89PNG/, 'png'],
  [/^RIFF.{4}WEBP/s, 'webp'],
  [/^GIF8/, 'gif'],
  [/^BM/, 'bmp'],
  [/^.{4}ftyp(?:.{4})*avi[fs]/s, 'avif'],
  [/^(?:II\*\0|MM\0\*)/, 'tiff'],
];

/** Desktops remember pictures by URL, so the name follows from the content. Undefined for what is no picture. */
function fileName(picture: Uint8Array): string | undefined {
  const start = String.fromCharCode(...picture.subarray(0, SIGNATURE_BYTES));
  const extension = EXTENSIONS.find(([signature]) => signature.test(start))?.[1];
  return extension && `${createHash('sha1').update(picture).digest('hex').slice(0, 16)}.${extension}`;
}

async function keep(folder: string, name: string, picture: Uint8Array): Promise<string> {
  const path = join(folder, name);
  const now = new Date();
  await utimes(path, now, now).catch(() => writeAtomically(path, [picture]));
  await pruneAround(path, { mostFiles: MOST_FILES });
  return pathToFileURL(path).href;
}

function isSameAlbum(a: Track | undefined, b: Track | undefined): boolean {
  if (!a || !b) return false;
  return directoryOf(a.file) === directoryOf(b.file) && tagText(a, 'Album') === tagText(b, 'Album');
}

/** Copies a song's cover to where the desktop can read it. One is fetched at a time, so passed songs are skipped. */
export class CoverFiles {
  url: string | undefined;
  readonly #backend: Backend;
  readonly #folder: string;
  readonly #fetch: () => Promise<void>;
  #track: Track | undefined;

  constructor(backend: Backend, folder: string, onChange: () => void) {
    this.#backend = backend;
    this.#folder = folder;
    // Not among the session's tasks: quitting does not wait for a cover, and a missing one is no news.
    this.#fetch = new Tasks(() => undefined).coalesced(async () => {
      const file = this.#track?.file;
      if (file === undefined) return;
      const url = await this.#copy(file).catch(() => undefined);
      if (file !== this.#track?.file) return;
      this.url = url;
      onChange();
    });
  }

  follow(track: Track | undefined): void {
    if (track?.file === this.#track?.file) return;
    // Within an album the cover most likely stays, and should not blink.
    if (!isSameAlbum(track, this.#track)) this.url = undefined;
    this.#track = track;
    void this.#fetch();
  }

  async #copy(file: string): Promise<string | undefined> {
    for await (const picture of coverCandidates(this.#backend, file)) {
      if (file !== this.#track?.file) break;
      if (typeof picture === 'string') continue;
      const name = fileName(picture);
      if (name) return keep(this.#folder, name, picture);
    }
    return undefined;
  }
}
