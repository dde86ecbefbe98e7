import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Backend } from '../../backend/backend.ts';
import type { Theme } from '../../config/theme.ts';
import { PictureRenderer } from '../../terminal/pictures/renderer.ts';
import { coverCandidates } from './candidates.ts';
import { mainTints, readable, type Tint } from './colors.ts';

const REMEMBERED = 1000;
const SAMPLE_SIDE = 48;

/** Finds the colours of songs' covers, one song at a time. */
export class ColorFinder {
  readonly #backend: Backend;
  readonly #renderer = new PictureRenderer();
  readonly #bySong = new LRUCache<string, readonly Tint[]>({ max: REMEMBERED });
  /** So that an album's cover is decoded once. */
  readonly #byPicture = new LRUCache<string, readonly Tint[]>({ max: REMEMBERED });
  #closed = false;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** Gives nothing if the cover is grey or missing. Marks, matches and errors keep the colours that mean them. */
  async stylesFor(song: string, depth: '256' | 'true'): Promise<Partial<Theme> | undefined> {
    const tints = this.#bySong.get(song) ?? (await this.#search(song));
    this.#bySong.set(song, tints);
    const [color, second = color] = tints.map((tint) => readable(tint, depth));
    if (!color || !second) return undefined;
    return {
      accent: { color },
      tab: { color, bold: true, underline: true },
      cursor: { color, inverse: true },
      trail: { color, bold: true },
      playing: { color: second, bold: true },
    };
  }

  forget(): void {
    this.#bySong.clear();
  }

  close(): void {
    this.#closed = true;
    this.#renderer.stop();
  }

  async #search(song: string): Promise<readonly Tint[]> {
    for await (const file of coverCandidates(this.#backend, song)) {
      if (this.#closed) break;
      if (typeof file === 'string') continue;
      const hash = createHash('sha1').update(file).digest('hex');
      const tints =
        this.#byPicture.get(hash) ??
        (await this.#renderer.sample(new Uint8Array(file), SAMPLE_SIDE).then(mainTints, () => undefined));
      if (!tints) continue;
      this.#byPicture.set(hash, tints);
      return tints;
    }
    return [];
  }
}
