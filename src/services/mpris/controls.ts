import { restoreAttributes, runAt, runAtEnd } from '../../model/change.ts';
import { Entry } from '../../model/entry.ts';
import { describeResult, isFinished } from '../../model/write-result.ts';
import { type Command, commands, type Status } from '../../mpd/index.ts';
import type { Session } from '../../store/open-session.ts';
import { elapsedAt } from '../../store/session/playback.ts';
import { clamp } from '../../system/clamp.ts';
import { canSeek, liveStatus, trackId } from './properties.ts';

type Parts = Pick<Session, 'store' | 'backend' | 'playback' | 'queue' | 'upNext' | 'references'>;

/** MPD refuses, or skips the song, on a seek to its very end. */
const END_MARGIN_SECONDS = 0.5;

/** What the desktop may ask for. As MPRIS has it, what does not apply at the moment does nothing. */
export class Controls {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  get #status(): Status | undefined {
    return liveStatus(this.#parts.store.getState());
  }

  get #state(): Status['state'] {
    return this.#status?.state ?? 'stop';
  }

  async play(): Promise<void> {
    if (!this.#status?.queueLength || this.#state === 'play') return;
    const wasStopped = this.#state === 'stop';
    const answer = this.#parts.playback.control(commands.play(), { state: 'play' });
    if (wasStopped) this.#parts.upNext.mendAfterStart();
    await answer;
  }

  async pause(): Promise<void> {
    if (this.#state === 'play') await this.#parts.playback.control(commands.pause(true), { state: 'pause' });
  }

  toggle(): Promise<void> {
    return this.#state === 'play' ? this.pause() : this.play();
  }

  async stop(): Promise<void> {
    if (this.#state === 'stop') return;
    const answer = this.#parts.playback.control(commands.stop(), { state: 'stop', elapsed: undefined });
    this.#parts.upNext.mend();
    await answer;
  }

  async next(): Promise<void> {
    if (this.#state !== 'stop') await this.#skip(commands.next());
  }

  async previous(): Promise<void> {
    if (this.#state === 'stop') return;
    const answer = this.#skip(commands.previous());
    this.#parts.upNext.mend();
    await answer;
  }

  async seekBy(seconds: number): Promise<void> {
    const state = this.#parts.store.getState();
    if (!canSeek(state)) return;
    const target = Math.max(0, elapsedAt(state, performance.now()) + seconds);
    await (this.#isPastEnd(target) ? this.next() : this.#seek(target));
  }

  /** `track` is the song that the caller saw, which may have ended since. */
  async seekTo(track: string, seconds: number): Promise<void> {
    const applies = canSeek(this.#parts.store.getState()) && track === trackId(this.#status);
    if (applies && seconds >= 0 && !this.#isPastEnd(seconds)) await this.#seek(seconds);
  }

  async setVolume(fraction: number): Promise<void> {
    if (this.#status?.volume === undefined) return;
    const volume = clamp(Math.round(fraction * 100), 0, 100);
    await this.#parts.playback.control(commands.setVol(volume), { volume });
  }

  async setShuffle(random: boolean): Promise<void> {
    if (this.#status) await this.#parts.playback.control(commands.random(random), { random });
  }

  async setLoop(repeat: boolean, single: boolean): Promise<void> {
    const { playback } = this.#parts;
    if (!this.#status) return;
    await Promise.all([
      playback.control(commands.repeat(repeat), { repeat, single }),
      playback.control(commands.single(single)),
    ]);
  }

  /** Adds what the URI stands for after the current song, and plays it. */
  async open(uri: string): Promise<void> {
    const { queue, references, playback, upNext } = this.#parts;
    if (!this.#status) throw new Error('Not connected to MPD');
    const songs = await references.songsAt(uri);
    await queue.editable();
    const entries = songs
      .filter(({ missing }) => !missing)
      .map(({ track, range }) => new Entry(track, range));
    const next = queue.current ? queue.rows.indexOf(queue.current) + 1 : 0;
    const run = next > 0 ? runAt(queue.rows, next, entries) : runAtEnd(entries);
    const write = queue.edit({
      label: 'added what the desktop opened',
      changes: [{ type: 'insert', runs: [run], direct: true }, restoreAttributes(entries, (entry) => entry)],
    });
    const result = await write.result;
    if (!isFinished(result)) throw new Error(describeResult(write.claim, result));
    const id = entries.find((entry) => entry.id !== undefined)?.id;
    if (id === undefined) throw new Error(`MPD can play nothing of "${uri}"`);
    const answer = playback.control(commands.playId(id), { state: 'play' });
    upNext.mend();
    await answer;
  }

  /**
   * MPD starts to play on `next` and `previous`, but MPRIS says that a paused player stays paused. The pause goes in
   * the same command list, so that no client sees the song as playing.
   */
  #skip(command: Command<void>): Promise<void> {
    const { playback, backend } = this.#parts;
    if (this.#state !== 'pause') return playback.control(command);
    const skipped = playback.answered.then(() => backend.mpd.batch([command, commands.pause(true)]));
    return playback.control(skipped.then(() => undefined));
  }

  #isPastEnd(seconds: number): boolean {
    return seconds > (this.#status?.duration || Number.POSITIVE_INFINITY);
  }

  async #seek(seconds: number): Promise<void> {
    const { playback, backend, upNext } = this.#parts;
    const duration = this.#status?.duration;
    if (duration) {
      const elapsed = clamp(seconds, 0, Math.max(0, duration - END_MARGIN_SECONDS));
      return playback.control(commands.seekCur(elapsed), { elapsed });
    }
    const sought = playback.answered.then(() => backend.queue.seekUnmeasured(backend.mpd, seconds));
    const answer = playback.control(
      sought.then(() => undefined),
      { elapsed: seconds },
    );
    upNext.mendAfterStart();
    await answer;
  }
}
