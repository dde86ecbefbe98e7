import { commands, MpdServerError, type StickerMatch } from '../mpd/index.ts';
import { sentence } from './editor.ts';
import { announce } from './messages.ts';
import { isMopidy } from './mopidy.ts';
import { queueList } from './panes.ts';
import type { Session } from './session.ts';
import { isOverflow } from './sources/overflow.ts';
import { until } from './state.ts';
import type { Step } from './undo.ts';

/** From file to a rating of 0 to 10, where 0 is none. */
type Scores = ReadonlyMap<string, number>;

const STICKER = 'rating';
const BEST = 10;
/** MPD answers nobody while it writes stickers, each to disk. */
const WRITES_AT_ONCE = 50;

function toScores(matches: readonly StickerMatch[]): Scores {
  const scores = new Map<string, number>();
  for (const { uri, value } of matches) {
    const score = Math.round(Number(value));
    if (score >= 1 && score <= BEST) scores.set(uri, score);
  }
  return scores;
}

function sameScores(a: Scores, b: Scores): boolean {
  return a.size === b.size && [...a].every(([file, score]) => b.get(file) === score);
}

/** Keeps `state.ratings` equal to the `rating` stickers. */
export class Ratings {
  readonly #session: Session;
  readonly #refresh: () => Promise<void>;
  #reading: Promise<void> = Promise.resolve();
  #written: Promise<unknown> = Promise.resolve();
  #tooManyForOneReply = false;

  constructor(session: Session) {
    this.#session = session;
    this.#refresh = session.tasks.coalesced(() => this.#read());
    session.watch(['sticker', 'database'], () => {
      this.#reading = this.#refresh();
    });
  }

  get available(): boolean {
    return this.#session.client.supports('sticker');
  }

  /** Why ratings are off, if they are. */
  get problem(): string | undefined {
    if (this.available) return undefined;
    return isMopidy(this.#session.client)
      ? 'Mopidy keeps no ratings'
      : 'Ratings are off: they need a sticker_file in mpd.conf, and admin rights';
  }

  /** Resolves once `state.ratings` holds what MPD has, or cannot be had. */
  loaded(): Promise<void> {
    return this.#reading;
  }

  /** Asks MPD, for a session that does not follow the ratings. */
  async fetch(): Promise<Scores> {
    if (this.problem) throw new Error(this.problem);
    return toScores(await this.#stickers());
  }

  /** Shows the rating at once and makes it undoable. */
  rate(files: readonly string[], score: number, label: string): void {
    const scores = new Map(files.map((file) => [file, score]));
    this.#session.undo.push(this.#apply(scores, label, sentence(label)));
  }

  #apply(scores: Scores, label: string, report: string): Step {
    const { store, tasks, undo } = this.#session;
    const ratings = new Map(store.getState().ratings);
    const before = new Map([...scores.keys()].map((file) => [file, ratings.get(file) ?? 0]));
    for (const [file, score] of scores) score > 0 ? ratings.set(file, score) : ratings.delete(file);
    store.setState({ ratings });
    announce(store, report, report === sentence(label));

    const step: Step = { label, revert: (said) => this.#apply(before, label, said) };
    const writing = this.#written.then(() => this.#write(scores, () => undo.drop(step)));
    this.#written = tasks.add(writing.finally(() => void this.#refresh()));
    return step;
  }

  async #write(scores: Scores, onNothingWritten: () => void): Promise<void> {
    // Deleting a sticker that is not there fails, hence the one that is set first.
    const list = [...scores].flatMap(([file, score]) => [
      commands.stickerSet('song', file, STICKER, score),
      ...(score === 0 ? [commands.stickerDelete('song', file, STICKER)] : []),
    ]);
    for (let start = 0; start < list.length; start += WRITES_AT_ONCE) {
      await this.#session.mpd.batch(list.slice(start, start + WRITES_AT_ONCE)).catch((error) => {
        if (start === 0 && error instanceof MpdServerError && error.index === 0) onNothingWritten();
        throw error;
      });
    }
  }

  async #read(): Promise<void> {
    const { store, client } = this.#session;
    await until(store, (state) => state.link.phase !== 'up' || queueList(state)?.phase !== 'loading');
    const written = this.#written;
    await written;
    try {
      const ratings = toScores(this.available ? await this.#stickers() : []);
      // A rating given meanwhile is newer than this answer, and has a reading of its own to come.
      if (written === this.#written && !sameScores(ratings, store.getState().ratings))
        store.setState({ ratings });
    } catch (error) {
      if (client.state === 'connected') throw error;
    }
  }

  /** Before 0.24 `sticker find` has no pages, so too long a reply is asked for a value at a time. */
  async #stickers(): Promise<StickerMatch[]> {
    const mpd = this.#session.mpd.with({ background: true });
    if (!this.#tooManyForOneReply) {
      try {
        return await mpd.stickerFind('song', '', STICKER);
      } catch (error) {
        if (!isOverflow(error, this.#session.client)) throw error;
        this.#tooManyForOneReply = true;
      }
    }
    const found: StickerMatch[][] = [];
    for (let value = 1; value <= BEST; value++)
      found.push(await mpd.stickerFind('song', '', STICKER, { value }));
    return found.flat();
  }
}
