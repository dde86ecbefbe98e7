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

/** The rows that someone is looking at. They are read first. */
export interface WantedRows {
  readonly top: number;
  readonly height: number;
  /** A guess at the new order is shown only if this entry stays among those rows. */
  readonly cursor?: Entry | undefined;
}

export type QueueEvent =
  /** The rows are those of an earlier connection until the next `rows`. */
  | { readonly type: 'reloading' }
  /** The first rows of all, read around the playing song. */
  | { readonly type: 'opened'; readonly rows: readonly Entry[]; readonly position: number }
  /** `renewed`: the first of a new connection. `unmatched`: earlier entries have not found their successors yet. */
  | {
      readonly type: 'rows';
      readonly rows: readonly Entry[];
      readonly renewed: boolean;
      readonly unmatched: boolean;
    }
  | { readonly type: 'matched' }
  /** No more is coming. `unmatched`: earlier entries will not find their successors. */
  | { readonly type: 'failed'; readonly unmatched: boolean }
  /** The next rows are of another queue. */
  | { readonly type: 'forgotten' }
  /** An undo or a redo has brought this entry back, or moved it. */
  | { readonly type: 'restored'; readonly entry: Entry };
