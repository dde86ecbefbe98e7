import type { Attributes, Entry } from '../../model/entry.ts';
import type { PlaybackState } from '../session/playback.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { SetState } from '../session/slice.ts';

export interface QueueSlice {
  /** As MPD will hold them once the edits under way have arrived. */
  readonly queueRows: readonly Entry[];
  /** True from a new connection until its first rows have come. */
  readonly queueLoading: boolean;
  /** Priorities and ranges that are shown already but not yet confirmed. */
  readonly pendingAttributes: ReadonlyMap<Entry, Attributes>;
  readonly upNext: readonly Entry[];
  /** The song after which to stop. */
  readonly stopAfter: Entry | undefined;
  /** When the sleep timer runs out, by `performance.now()`; then `due` until the song has ended. */
  readonly sleep: number | 'due' | undefined;
  setQueue(rows: readonly Entry[], pendingAttributes: ReadonlyMap<Entry, Attributes>, loading: boolean): void;
  setQueueLoading(loading: boolean): void;
  setUpNext(upNext: readonly Entry[]): void;
  setStopTimers(timers: Partial<Pick<QueueSlice, 'stopAfter' | 'sleep'>>): void;
}

export type QueueState = QueueSlice & PlaybackState & ProgressSlice;

export function createQueueSlice(set: SetState<QueueSlice>): QueueSlice {
  return {
    queueRows: [],
    queueLoading: true,
    pendingAttributes: new Map(),
    upNext: [],
    stopAfter: undefined,
    sleep: undefined,
    setQueue: (queueRows, pendingAttributes, queueLoading) =>
      set({ queueRows, pendingAttributes, queueLoading }),
    setQueueLoading: (queueLoading) => set({ queueLoading }),
    setUpNext: (upNext) => set({ upNext }),
    setStopTimers: (timers) => set(timers),
  };
}
