import type { Backend } from '../../backend/backend.ts';
import { isAck, isOverflow } from '../../backend/errors.ts';
import type { StickerName } from '../../model/query/fields.ts';
import { AckCode, type StickerMatch } from '../../mpd/index.ts';
import { BEST_RATING } from './values.ts';

export type SongStickers = Readonly<Record<string, string>>;

/** For a request about a song that may have left the library, or never been in it. */
export function unlessGone<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error) => (isAck(error, AckCode.NotFound) ? undefined : Promise.reject(error)));
}

export async function stickersOf({ mpd }: Backend, file: string): Promise<SongStickers> {
  return (await unlessGone(mpd.stickerList('song', file))) ?? {};
}

/** Reads one sticker of every song. Not every MPD has pages for that, so too long a reply is asked for in parts. */
export class StickerFinder {
  readonly #backend: Backend;
  readonly #tooLong = new Set<string>();

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  async find(name: StickerName, folder = ''): Promise<StickerMatch[]> {
    const key = `${name} ${folder}`;
    if (!this.#tooLong.has(key)) {
      try {
        return await this.#backend.mpd.with({ background: true }).stickerFind('song', folder, name);
      } catch (error) {
        if (!isOverflow(error, this.#backend.client)) throw error;
        this.#tooLong.add(key);
      }
    }
    return name === 'rating' ? this.#ratingsByValue() : this.#byFolder(name, folder);
  }

  async #ratingsByValue(): Promise<StickerMatch[]> {
    const mpd = this.#backend.mpd.with({ background: true });
    const found: StickerMatch[][] = [];
    for (let value = 1; value <= BEST_RATING; value++)
      found.push(await mpd.stickerFind('song', '', 'rating', { value }));
    return found.flat();
  }

  async #byFolder(name: StickerName, parent: string): Promise<StickerMatch[]> {
    const { folders, songs } = await this.#backend.library.readFolder(parent, new AbortController().signal);
    const found: StickerMatch[][] = [];
    for (const folder of folders) found.push(await this.find(name, folder));
    for (const { track } of songs) {
      const value = (await stickersOf(this.#backend, track.file))[name];
      if (value !== undefined) found.push([{ uri: track.file, value }]);
    }
    return found.flat();
  }
}
