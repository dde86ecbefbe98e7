import type { SongId } from '../../mpd/index.ts';
import type { QueueSlice } from '../queue/queue-slice.ts';

type Sleep = QueueSlice['sleep'];

/** The longest wait that Node's timers take. */
const LONGEST_MS = 2 ** 31 - 1;

/** The milliseconds that are left, as two machines' clocks may differ. */
export function sleepOrder(sleep: Sleep): number | null {
  if (sleep === undefined) return null;
  return sleep === 'due' ? 0 : Math.max(0, Math.round(sleep - performance.now()));
}

export function sleepIn(order: unknown): Sleep {
  if (typeof order !== 'number' || order > LONGEST_MS) return undefined;
  return order > 0 ? performance.now() + order : 'due';
}

/** The file guards against an id that a restart of MPD has given to another song. */
export function stopAfterOrder(
  song: { id?: SongId | undefined; track: { file: string } } | undefined,
): object | null {
  return song?.id === undefined ? null : { id: song.id, file: song.track.file };
}
