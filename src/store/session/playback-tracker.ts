import type { Track } from '../../model/track.ts';
import type { Status } from '../../mpd/index.ts';

/** One hearing of a song, from its start to its end. The object is its identity, across reconnects too. */
export interface Play {
  readonly track: Track;
  /** Seconds really heard so far: pauses and the stretches that a seek skips do not count. */
  heard: number;
}

type Happening =
  /** `joined`: it was under way when tacet first looked. `again`: the same song has started over. */
  | { readonly type: 'started'; readonly joined: boolean; readonly again: boolean }
  | { readonly type: 'paused' | 'resumed' }
  | { readonly type: 'seeked'; readonly from: number; readonly to: number }
  /** `finished`: it played to its end. `unseen`: it ended while there was no connection. */
  | { readonly type: 'ended'; readonly finished: boolean; readonly unseen: boolean };

export type PlaybackEvent = Happening & {
  readonly play: Play;
  /** What MPD reports now, which for `ended` is of whatever has followed. */
  readonly status: Status;
  readonly current: Track | undefined;
};

interface Sighting {
  readonly status: Status;
  readonly at: number;
}

/** A position further than this from where time alone would have taken it means a seek. Covers a slow link. */
const SLACK_SECONDS = 1.5;

export function positionAt({ status, at }: Sighting, now: number): number {
  const position = (status.elapsed ?? 0) + (status.state === 'play' ? (now - at) / 1000 : 0);
  return Math.min(position, status.duration || position);
}

function isAtEnd({ duration }: Status, position: number): boolean {
  return Boolean(duration) && position > (duration ?? 0) - SLACK_SECONDS;
}

/** Works out from the statuses that MPD confirms when songs start, pause, jump and end. */
export class PlaybackTracker {
  /** Undefined while stopped. */
  play: Play | undefined;
  #last: Sighting | undefined;
  #interruptedAt: number | undefined;

  /** The connection has ended. What plays until the next status is not known, and ids may change. */
  interrupt(now: number): void {
    this.#interruptedAt ??= now;
  }

  observe(status: Status, current: Track | undefined, now: number): PlaybackEvent[] {
    const [last, old, interruptedAt] = [this.#last, this.play, this.#interruptedAt];
    this.#last = { status, at: now };
    this.#interruptedAt = undefined;
    const events: PlaybackEvent[] = [];
    const emit = (play: Play, happening: Happening): void =>
      void events.push({ ...happening, play, status, current });
    const playing = status.state === 'stop' ? undefined : current;
    let again = false;
    if (old && last) {
      const unseen = interruptedAt !== undefined;
      const [from, expected, to] = [last.status.elapsed ?? 0, positionAt(last, now), status.elapsed ?? 0];
      const isSameRow =
        status.songId === last.status.songId || (unseen && status.songPosition === last.status.songPosition);
      // A stream changes its song by changing its title.
      const isSame = isSameRow && playing?.file === old.track.file && playing.title === old.track.title;
      again = isSame && isAtEnd(last.status, expected) && to < Math.min(expected, (status.duration ?? 0) / 2);
      const isSmooth = isSame && !again && Math.abs(to - expected) <= SLACK_SECONDS;
      old.heard += Math.max(0, (isSmooth ? to : positionAt(last, interruptedAt ?? now)) - from);
      if (isSame && !again) {
        if (!isSmooth) emit(old, { type: 'seeked', from: expected, to });
        if (status.state !== last.status.state)
          emit(old, { type: status.state === 'play' ? 'resumed' : 'paused' });
        return events;
      }
      this.play = undefined;
      emit(old, { type: 'ended', finished: isAtEnd(last.status, expected), unseen });
    }
    if (!playing) return events;
    this.play = { track: playing, heard: 0 };
    emit(this.play, { type: 'started', joined: !last, again });
    return events;
  }
}
