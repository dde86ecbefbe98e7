import { utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Backend } from '../../backend/backend.ts';
import { imageKindOf, UNKNOWN_KIND } from '../../formats/images/signature.ts';
import { findCover, type Picture } from '../../media/covers/find-cover.ts';
import { directoryOf, type Track, tagText } from '../../model/track.ts';
import { writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';
import { Tasks } from '../../system/tasks.ts';

/** A notification may still show an earlier song's. */
const MOST_FILES = 4;

/** Gives the copy's URL. Desktops remember pictures by URL, so its name follows from the content. */
async function keep(folder: string, { hash, file }: Picture): Promise<string> {
  const kind = imageKindOf(file);
  if (!kind) throw new Error(UNKNOWN_KIND);
  const path = join(folder, `${hash.slice(0, 16)}.${kind}`);
  const now = new Date();
  await utimes(path, now, now).catch(() => writeAtomically(path, [file]));
  await pruneAround(path, { maxFiles: MOST_FILES });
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
    const found = await findCover(this.#backend, file, {
      convert: (picture) => keep(this.#folder, picture),
      isWanted: () => file === this.#track?.file,
    });
    return found && 'cover' in found ? found.cover : undefined;
  }
}
