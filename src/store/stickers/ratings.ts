import type { Backend } from '../../backend/backend.ts';
import { isAck } from '../../backend/errors.ts';
import type { RunningWrite } from '../../model/write-result.ts';
import { DONE, type Reach, skipped, type WriteResult } from '../../model/write-result.ts';
import { AckCode, commands } from '../../mpd/index.ts';
import type { ConnectionSlice } from '../session/connection.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import { failed, makeWrite, type Write } from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';
import type { StickerMirror } from './mirror.ts';
import type { StickerTexts } from './values.ts';

const STICKER = 'rating';
/** MPD answers nobody while it writes stickers, each to disk. */
const WRITES_AT_ONCE = 50;

export interface RatingsOptions {
  readonly store: StoreOf<ConnectionSlice & ProgressSlice>;
  readonly backend: Backend;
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

  /** Rejects if they cannot be read. */
  async known(): Promise<void> {
    if (!this.problem) await this.#options.stickers.read(STICKER);
  }

  /** A score of 0 removes the rating. */
  async rate(files: readonly string[], score: number, label: string): Promise<RunningWrite> {
    // Undo needs the ratings that these replace.
    await this.#options.stickers.confirm(STICKER, files);
    const texts = new Map(files.map((file) => [file, score > 0 ? `${score}` : undefined]));
    return this.#options.writes.perform({ label }, this.setting(texts));
  }

  setting(texts: StickerTexts): Write {
    const { stickers } = this.#options;
    const send = async (): Promise<WriteResult> => {
      const result = await this.#write(texts);
      if (result !== DONE) void stickers.reread(STICKER);
      return result;
    };
    return makeWrite(
      () => [{ kind: 'ratings', stickers: texts }],
      () => {
        const [before, result] = stickers.write(STICKER, texts, send);
        return { result, inverse: this.setting(before), shown: true };
      },
    );
  }

  /** A request a song, so that one which has left the library does not stop the rest. */
  async #write(stickers: StickerTexts): Promise<WriteResult> {
    const {
      backend: { mpd },
      store,
    } = this.#options;
    const all = [...stickers];
    const send = ([file, value]: (typeof all)[number]): Promise<unknown> =>
      value === undefined
        ? // Deleting a sticker that is not there fails, hence the one that is set first.
          mpd.batch([
            commands.stickerSet('song', file, STICKER, 0),
            commands.stickerDelete('song', file, STICKER),
          ])
        : mpd.stickerSet('song', file, STICKER, value);
    let reach: Reach = store.getState().connection.phase === 'up' ? 'sent' : 'nothing';
    let missing = 0;
    try {
      for (let start = 0; start < all.length; start += WRITES_AT_ONCE) {
        if (all.length > WRITES_AT_ONCE) store.getState().showProgress('Sending', start, all.length);
        const replies = await Promise.allSettled(all.slice(start, start + WRITES_AT_ONCE).map(send));
        const errors = replies.flatMap((reply) => (reply.status === 'rejected' ? [reply.reason] : []));
        if (errors.length < replies.length) reach = 'applied';
        const fatal = errors.find((error) => !isAck(error, AckCode.NotFound));
        if (fatal) return failed(fatal, reach);
        missing += errors.length;
      }
      return missing > 0 ? skipped(missing) : DONE;
    } finally {
      if (all.length > WRITES_AT_ONCE) store.getState().endProgress();
    }
  }
}
