import { explain, isLinkError, unlessRefused } from '../../backend/errors.ts';
import { joinsRowAbove } from '../../model/albums/runs.ts';
import { commands, MpdServerError, type SongId, type Status, SUBSYSTEMS } from '../../mpd/index.ts';
import type { Endless } from '../../store/peers/endless.ts';
import { isOnline } from '../../store/session/connection.ts';
import { elapsedAt } from '../../store/session/playback.ts';
import type { ServiceContext } from '../service.ts';
import { type Pool, Rotation, readPool } from './pool.ts';

/** Another client may be in the middle of filling the queue. */
const QUIET_MS = 1000;
const URGENT_SECONDS = 3;
const PLAYED_KEPT = 20;
/** So few that no player takes it for a loss to undo. */
const TRIMMED_AT_ONCE = 2;
const RECALLED = 200;
const MOST_TRIES = 5;

/** Keeps a song or an album ahead of the playing one. It goes straight to MPD, so none of it is an undo step. */
export class Feeder {
  readonly look: () => Promise<void>;
  readonly #context: ServiceContext;
  readonly #rotation = new Rotation();
  /** The rows that it has added, the oldest first; and those of them whose pick has not begun. */
  readonly #added = new Set<SongId | undefined>();
  #waiting: SongId[] = [];
  #pool: { endless: Endless; read: Promise<Pool>; watches?: Pool['watches'] } | undefined;
  #seen = { length: 0, at: 0 };
  #trimmedFor: SongId | undefined;
  #problem: string | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(context: ServiceContext) {
    this.#context = context;
    this.look = context.tasks.coalesced(() => this.#look().catch((error) => this.#report(error)));
    context.changes.watch(SUBSYSTEMS, (changed) => {
      // Ids mean nothing on a new connection.
      if (!changed) {
        this.#added.clear();
        this.#waiting = [];
      }
      if (this.#pool?.watches?.some((name) => changed?.includes(name) ?? true)) this.#pool = undefined;
    });
  }

  notePlayed(file: string): void {
    if (!this.#rotation.isEmpty) this.#rotation.note(file);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  async #look(): Promise<void> {
    const { store, queue, jobs, backend } = this.#context;
    const state = store.getState();
    const { endless, endlessStarts, status } = state;
    this.stop();
    if (!endless || !status || !isOnline(state) || !queue.steady) return;
    if (endlessStarts) state.setEndless(endless);
    const starts = endlessStarts && status.queueLength === 0;
    if (!starts && (status.state === 'stop' || !queue.current || !this.#isQuiet(status))) return;
    if (!(await jobs.isOurs('endless'))) return;
    if (status.songId !== undefined && this.#waiting.includes(status.songId)) this.#waiting = [];
    if (starts || !this.#hasEnoughAhead(endless, status)) await this.#addPick(endless, starts);
    else await this.#yieldToUser(status);
    if (starts && this.#waiting[0] !== undefined) await backend.mpd.playId(this.#waiting[0]);
    else await this.#trim(status);
    this.#problem = undefined;
  }

  /** Looks again later if the queue has just changed its length, and the song has a while to go. */
  #isQuiet({ queueLength, duration = Number.POSITIVE_INFINITY }: Status): boolean {
    const now = performance.now();
    if (queueLength !== this.#seen.length) this.#seen = { length: queueLength, at: now };
    const wait = this.#seen.at + QUIET_MS - now;
    if (wait <= 0 || duration - elapsedAt(this.#context.store.getState(), now) < URGENT_SECONDS) return true;
    this.#timer = setTimeout(this.look, wait).unref();
    return false;
  }

  #hasEnoughAhead({ unit }: Endless, { random, nextSongId }: Status): boolean {
    const { rows, current } = this.#context.queue;
    const last = rows.at(-1);
    if (random) return nextSongId !== undefined;
    // A pool of one album gives the same album again.
    if (last?.id !== undefined && this.#waiting.includes(last.id)) return true;
    if (!current) return true;
    const playing = rows.indexOf(current);
    return rows.some((_, at) => at > playing && (unit === 'songs' || !joinsRowAbove(rows, at)));
  }

  async #addPick(endless: Endless, starts: boolean): Promise<void> {
    const { backend, store, queue, playback } = this.#context;
    if (this.#pool?.endless === endless && (await (await this.#pool.read).isOutdated()))
      this.#pool = undefined;
    if (this.#pool?.endless !== endless) this.#pool = { endless, read: readPool(this.#context, endless) };
    const reading = this.#pool;
    const { picks, watches } = await reading.read.catch((error) => {
      this.#pool = undefined;
      throw error;
    });
    reading.watches = watches;
    // Reading may have taken long.
    await Promise.all([playback.refresh(), queue.upToDate()]);
    const { status, endless: now } = store.getState();
    if (
      now !== endless ||
      !status ||
      (!starts && (status.state === 'stop' || this.#hasEnoughAhead(endless, status)))
    )
      return;
    // What an earlier tacet has picked is still in the queue.
    if (this.#rotation.isEmpty)
      for (const { track } of queue.rows.slice(-RECALLED)) this.#rotation.note(track.file);
    let refusal: unknown = new Error(`there are no ${endless.unit} to pick from`);
    for (let tries = 0; tries < MOST_TRIES && picks.length > 0; tries++) {
      const replies = await Promise.allSettled(
        (this.#rotation.choose(picks) ?? []).map((file) => backend.mpd.addId(file)),
      );
      this.#waiting = replies.flatMap((reply) => (reply.status === 'fulfilled' ? reply.value : []));
      for (const id of this.#waiting) this.#added.add(id);
      if (this.#waiting.length > 0) return this.#catchUp();
      refusal = (replies[0] as PromiseRejectedResult).reason;
      if (!(refusal instanceof MpdServerError)) break;
    }
    throw refusal;
  }

  /** Songs that were added after the waiting pick go before it. */
  async #yieldToUser({ random, songPosition = 0 }: Status): Promise<void> {
    const { queue, backend } = this.#context;
    const { rows } = queue;
    const waiting = this.#waiting.filter((id) => rows.findLastIndex((row) => row.id === id) > songPosition);
    if (random || waiting.length === 0 || waiting.includes(rows.at(-1)?.id as SongId)) return;
    await unlessRefused(backend.mpd.batch(waiting.map((id) => commands.moveId(id, rows.length - 1))));
    await this.#catchUp();
  }

  /** Only its own songs go, a few for each that starts. */
  async #trim({ songId, random, songPosition = 0 }: Status): Promise<void> {
    const { queue, backend } = this.#context;
    if (this.#trimmedFor === songId) return;
    this.#trimmedFor = songId;
    const positions = new Map(
      queue.rows.flatMap(({ id }, at) => (this.#added.has(id) ? [[id, at] as const] : [])),
    );
    for (const id of this.#added) if (!positions.has(id)) this.#added.delete(id);
    const isPlayed = (id: SongId | undefined): id is SongId =>
      id !== songId &&
      !this.#waiting.includes(id as SongId) &&
      (random || (positions.get(id) ?? 0) < songPosition);
    const old = [...this.#added].filter(isPlayed).slice(0, -PLAYED_KEPT).slice(0, TRIMMED_AT_ONCE);
    if (old.length === 0) return;
    await Promise.all(old.map((id) => unlessRefused(backend.mpd.deleteId(id))));
    await this.#catchUp();
  }

  /** Its own changes are no reason to wait. */
  async #catchUp(): Promise<void> {
    const { queue, playback } = this.#context;
    await Promise.all([playback.refresh(), queue.upToDate()]);
    this.#seen.length = queue.rows.length;
  }

  #report(error: unknown): void {
    const problem = `Endless play adds nothing: ${explain(error)}`;
    if (!isLinkError(error) && problem !== this.#problem) this.#context.notifier.complain(problem);
    this.#problem = problem;
  }
}
