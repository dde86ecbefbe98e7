import type { Backend } from '../../backend/backend.ts';
import type { Theme } from '../../config/theme.ts';
import { PictureRenderer } from '../../terminal/pictures/renderer.ts';
import { mainTints, readable, type Tint } from './colors.ts';
import { CoverCache } from './find-cover.ts';

const SAMPLE_SIDE = 48;

/** Finds the colours of songs' covers, one song at a time. */
export class ColorFinder {
  readonly #covers: CoverCache<readonly Tint[]>;
  readonly #renderer = new PictureRenderer();
  #closed = false;

  constructor(backend: Backend) {
    this.#covers = new CoverCache(backend);
  }

  /** Gives nothing if the cover is grey or missing. Marks, matches and errors keep the colours that mean them. */
  async stylesFor(song: string, depth: '256' | 'true'): Promise<Partial<Theme> | undefined> {
    const found = await this.#covers.find(song, {
      convert: ({ file }) => this.#renderer.sample(new Uint8Array(file), SAMPLE_SIDE).then(mainTints),
      isWanted: () => !this.#closed,
    });
    const tints = found && 'cover' in found ? found.cover : [];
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
    this.#covers.forget();
  }

  close(): void {
    this.#closed = true;
    this.#renderer.stop();
  }
}
