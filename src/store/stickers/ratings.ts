import { AckCode, commands, type StickerMatch } from '../../mpd/index.ts';
import { UsageError } from '../../text/usage-error.ts';
import type { Backend } from '../backend/backend.ts';
import { isAck, isOverflow } from '../backend/errors.ts';
import type { RunningWrite } from '../model/write-result.ts';
import { DONE, type Reach, skipped, type WriteResult } from '../model/write-result.ts';
import type { ConnectionSlice } from '../session/connection.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import type { SetState, StoreOf } from '../session/slice.ts';
import type { Tasks } from '../session/tasks.ts';
import { failed } from '../session/writes/failed.ts';
import { makeWrite, type Write } from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';

/** From file to a rating of 1 to 10. */
export type Scores = ReadonlyMap<string, number>;
/** From file to its sticker's text, which other clients may use for other scales. Undefined is no sticker. */
type Stickers = ReadonlyMap<string, string | undefined>;

const STICKER = 'rating';
const BEST = 10;
/** MPD answers nobody while it writes stickers, each to disk. */
const WRITES_AT_ONCE = 50;

function toStickers(matches: readonly StickerMatch[]): Stickers {
  return new Map(matches.map(({ uri, value }) => [uri, value]));
}

function toScores(stickers: Stickers): Scores {
  const scores = new Map<string, number>();
  for (const [file, value] of stickers) {
    const score = Math.round(Number(value));
    if (score >= 1 && score <= BEST) scores.set(file, score);
  }
  return scores;
}

function sameScores(a: Scores, b: Scores): boolean {
  return a.size === b.size && [...a].every(([file, score]) => b.get(file) === score);
}

export interface RatingsSlice {
  readonly ratings: Scores;
  setRatings(ratings: Scores): void;
}

export function createRatingsSlice(set: SetState<RatingsSlice>): RatingsSlice {
  return { ratings: new Map(), setRatings: (ratings) => set({ ratings }) };
}

export interface RatingsOptions {
  readonly store: StoreOf<RatingsSlice & ConnectionSlice & ProgressSlice>;
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly writes: Writes;
  readonly changes: ServerChanges;
  /** Resolves when more urgent reading is over. */
  whenFree(): Promise<void> | undefined;
}

/** Keeps `state.ratings` equal to the `rating` stickers. */
export class Ratings {
  readonly #options: RatingsOptions;
  readonly #refresh: () => Promise<void>;
  /** As shown: MPD's, with the writes under way on top. */
  #stickers: Stickers = new Map();
  #readFailure: unknown;
  #reading: Promise<void> | undefined;
  #written: Promise<unknown> = Promise.resolve();
  #tooManyForOneReply = false;

  constructor(options: RatingsOptions) {
    this.#options = options;
    this.#refresh = options.tasks.coalesced(() => this.#read());
    options.changes.watch(['sticker', 'database'], () => {
      this.#reading = this.#refresh();
    });
  }

  /** Why ratings are off, if they are. */
  get problem(): string | undefined {
    return this.#options.backend.lacks('ratings');
  }

  /** Resolves once `state.ratings` holds what MPD has, or cannot be had. */
  async loaded(): Promise<void> {
    await this.#reading;
  }

  async scores(): Promise<Scores> {
    if (this.problem)
      throw new UsageError('Ratings are off: they need stickers, which this server does not offer');
    await this.loaded();
    return this.#options.store.getState().ratings;
  }

  /** Asks MPD, for a session that does not follow the ratings. */
  async fetch(): Promise<Scores> {
    if (this.problem) throw new Error(this.problem);
    return toScores(toStickers(await this.#find()));
  }

  /** Also in a session that does not follow the server. */
  async known(): Promise<void> {
    this.#reading ??= this.#refresh();
    await this.#reading;
    if (this.#readFailure) throw this.#readFailure;
  }

  /** A score of 0 removes the rating. */
  async rate(files: readonly string[], score: number, label: string): Promise<RunningWrite> {
    // Undo needs the ratings that these replace.
    await this.known();
    const stickers = new Map(files.map((file) => [file, score > 0 ? `${score}` : undefined]));
    return this.#options.writes.perform({ label }, this.setting(stickers));
  }

  setting(stickers: Stickers): Write {
    return makeWrite(
      () => [{ kind: 'ratings', stickers }],
      () => {
        const before = new Map([...stickers.keys()].map((file) => [file, this.#stickers.get(file)]));
        this.#show(new Map([...this.#stickers, ...stickers]));
        const result = this.#written.then(() => this.#write(stickers));
        this.#written = result;
        void this.#refresh();
        return { result, inverse: this.setting(before), shown: true };
      },
    );
  }

  #show(stickers: Stickers): void {
    const { store } = this.#options;
    const ratings = toScores(stickers);
    this.#stickers = stickers;
    if (!sameScores(ratings, store.getState().ratings)) store.getState().setRatings(ratings);
  }

  /** A request a song, so that one which has left the library does not stop the rest. */
  async #write(stickers: Stickers): Promise<WriteResult> {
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

  async #read(): Promise<void> {
    const {
      backend: { client },
      whenFree,
    } = this.#options;
    await whenFree();
    const written = this.#written;
    await written;
    try {
      const stickers = toStickers(this.problem ? [] : await this.#find());
      this.#readFailure = undefined;
      // A rating given meanwhile is newer than this answer, and has a reading of its own to come.
      if (written === this.#written) this.#show(stickers);
    } catch (error) {
      this.#readFailure = error;
      if (client.state === 'connected') throw error;
    }
  }

  /** Not every MPD has pages for `sticker find`, so too long a reply is asked for a value at a time. */
  async #find(): Promise<StickerMatch[]> {
    const mpd = this.#options.backend.mpd.with({ background: true });
    if (!this.#tooManyForOneReply) {
      try {
        return await mpd.stickerFind('song', '', STICKER);
      } catch (error) {
        if (!isOverflow(error, this.#options.backend.client)) throw error;
        this.#tooManyForOneReply = true;
      }
    }
    const found: StickerMatch[][] = [];
    for (let value = 1; value <= BEST; value++)
      found.push(await mpd.stickerFind('song', '', STICKER, { value }));
    return found.flat();
  }
}
