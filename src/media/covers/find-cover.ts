import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Backend } from '../../backend/backend.ts';
import { explain } from '../../backend/errors.ts';
import { coverCandidates } from './candidates.ts';

export interface Picture {
  /** The same for the songs of an album that share their cover. */
  readonly hash: string;
  readonly file: Uint8Array;
}

/** What a caller wants of a cover, such as its colours or its cells on screen. */
export interface CoverUse<T> {
  /** Rejects with the reason if the picture is of no use. The next one is then tried. */
  convert(picture: Picture): Promise<T>;
  /** The search ends once this says no. */
  isWanted?(): boolean;
  /** For a cache: tells apart the results for one picture, such as its sizes. It is asked only once there is a picture. */
  variant?(): Promise<string>;
}

/** `problem` says what was wrong with the best picture. Without one, the song has no picture at all. */
type Outcome<T, More = unknown> = ({ readonly cover: T } & More) | { readonly problem: string | undefined };

/** Converts the best picture of a song that can be converted. Gives undefined if it is no longer wanted. */
export async function findCover<T>(
  backend: Backend,
  song: string,
  use: CoverUse<T>,
): Promise<Outcome<T, { picture: Picture }> | undefined> {
  let problem: string | undefined;
  for await (const file of coverCandidates(backend, song)) {
    if (use.isWanted?.() === false) return undefined;
    if (typeof file === 'string') {
      problem ??= file;
      continue;
    }
    const picture = { hash: createHash('sha1').update(file).digest('hex'), file };
    try {
      return { cover: await use.convert(picture), picture };
    } catch (error) {
      problem ??= explain(error);
    }
  }
  return use.isWanted?.() === false ? undefined : { problem };
}

const CACHED_SONGS = 1000;
/** A larger file is not kept, and is read again if another variant is wanted. */
export const MAX_KEPT_BYTES = 4 * 2 ** 20;

/** `findCover` with a memory, so that a song is searched once and an album's cover is converted once. */
export class CoverCache<T> {
  readonly #backend: Backend;
  readonly #bySong = new LRUCache<string, { hash: string } | { problem: string | undefined }>({
    max: CACHED_SONGS,
  });
  readonly #byPicture: LRUCache<string, Outcome<T>>;
  /** The picture that was found last, for another variant of it. */
  #latest: Picture | undefined;

  /** The results together stay within `maxSize`, as `sizeOf` counts them. */
  constructor(backend: Backend, maxSize = CACHED_SONGS, sizeOf: (cover: T) => number = () => 0) {
    this.#backend = backend;
    this.#byPicture = new LRUCache({
      max: CACHED_SONGS,
      maxSize,
      sizeCalculation: (outcome) => 1 + ('cover' in outcome ? sizeOf(outcome.cover) : 0),
    });
  }

  async find(song: string, use: CoverUse<T>): Promise<Outcome<T> | undefined> {
    const known = this.#bySong.get(song);
    if (known && 'problem' in known) return known;
    if (known && this.#latest?.hash === known.hash) return this.#convert(this.#latest, use);
    const cached = known && this.#byPicture.get(`${known.hash} ${await use.variant?.()}`);
    if (cached) return cached;
    const found = await findCover(this.#backend, song, {
      ...use,
      convert: async (picture) => {
        const outcome = await this.#convert(picture, use);
        if (!outcome || 'problem' in outcome) throw new Error(outcome?.problem);
        return outcome.cover;
      },
    });
    if (found && 'picture' in found) {
      const { hash, file } = found.picture;
      // A file that has been handed to another thread is empty here.
      this.#latest = file.length > 0 && file.length <= MAX_KEPT_BYTES ? found.picture : undefined;
      this.#bySong.set(song, { hash });
    } else if (found) this.#bySong.set(song, found);
    return found;
  }

  /** For when files may have changed. What was made of a picture stays true, as it goes by the content. */
  forget(): void {
    this.#bySong.clear();
  }

  async #convert(picture: Picture, use: CoverUse<T>): Promise<Outcome<T> | undefined> {
    const key = `${picture.hash} ${await use.variant?.()}`;
    if (use.isWanted?.() === false) return undefined;
    const outcome =
      this.#byPicture.get(key) ??
      (await use.convert(picture).then(
        (cover) => ({ cover }),
        (error) => ({ problem: explain(error) }),
      ));
    this.#byPicture.set(key, outcome);
    return outcome;
  }
}
