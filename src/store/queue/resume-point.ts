import type { Resume } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import type { PlaybackPosition } from '../session/playback.ts';
import { elapsedAt } from '../session/playback.ts';

/** The status can tell of a clear this much sooner than the queue does. */
const LEAD_MS = 2000;

/** Where playback is, and where it was just before it left that song. */
export class ResumePoints {
  #playing: { entry: Entry; state: PlaybackPosition } | undefined;
  #left: { point: Resume; at: number } | undefined;

  follow(entry: Entry | undefined, state: PlaybackPosition): void {
    const point = entry !== this.#playing?.entry && this.now;
    if (point) this.#left = { point, at: performance.now() };
    this.#playing = entry && { entry, state };
  }

  forget(): void {
    this.#playing = undefined;
    this.#left = undefined;
  }

  get now(): Resume | undefined {
    if (!this.#playing) return undefined;
    const { entry, state } = this.#playing;
    return { entry, elapsed: elapsedAt(state, performance.now()), state: state.status?.state ?? 'stop' };
  }

  /** The point to return to if these songs, which have just gone, come back. */
  among(lost: readonly Entry[]): Resume | undefined {
    const recent = this.#left && performance.now() - this.#left.at < LEAD_MS ? this.#left.point : undefined;
    return [this.now, recent].find((point) => point && lost.includes(point.entry));
  }
}
