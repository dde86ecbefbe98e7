import { identityOf } from '../../model/song-identity.ts';
import type { Track } from '../../model/track.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import type { Writes } from '../session/writes/writes.ts';
import type { StickerMirror } from './mirror.ts';

const STICKER = 'rating';

export interface RatingsOptions {
  readonly writes: Writes;
  readonly stickers: StickerMirror;
}

/** Changes the `rating` stickers. */
export class Ratings {
  readonly #options: RatingsOptions;

  constructor(options: RatingsOptions) {
    this.#options = options;
  }

  /** Why ratings are off, if they are. */
  get problem(): string | undefined {
    return this.#options.stickers.problem(STICKER);
  }

  /** Resolves once `state.ratings` holds what MPD has, or cannot be had. */
  loaded(): Promise<void> {
    return this.#options.stickers.follow(STICKER);
  }

  /** A score of 0 removes the rating. */
  async rate(tracks: readonly Track[], score: number, label: string): Promise<RunningWrite> {
    const { stickers, writes } = this.#options;
    const byFile = new Map(tracks.map((track) => [track.file, track]));
    await stickers.confirm(STICKER, [...byFile.keys()]);
    const edits = Array.from(byFile, ([file, track]) => ({
      song: identityOf(track),
      name: STICKER,
      before: stickers.textOf(STICKER, file) ?? null,
      after: score > 0 ? `${score}` : null,
    }));
    return writes.perform({ label }, [{ kind: 'stickers', edits }]);
  }
}
