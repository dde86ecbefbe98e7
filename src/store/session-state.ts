import { createEndlessSlice, type EndlessSlice } from './peers/endless.ts';
import type { QueueSlice } from './queue/queue-slice.ts';
import { createQueueSlice } from './queue/queue-slice.ts';
import type { ConnectionSlice } from './session/connection.ts';
import { createConnectionSlice } from './session/connection.ts';
import type { PlaybackSlice } from './session/playback.ts';
import { createPlaybackSlice } from './session/playback.ts';
import type { ProgressSlice } from './session/progress.ts';
import { createProgressSlice } from './session/progress.ts';
import type { SetState } from './session/slice.ts';
import { createStickersSlice, type StickersSlice } from './stickers/values.ts';

/** What is known of one server. None of it depends on a screen. */
export type SessionState = ConnectionSlice &
  PlaybackSlice &
  ProgressSlice &
  QueueSlice &
  StickersSlice &
  EndlessSlice;

export function createSessionState(set: SetState<SessionState>, get: () => SessionState): SessionState {
  return {
    ...createConnectionSlice(set),
    ...createPlaybackSlice(set),
    ...createProgressSlice(set, get),
    ...createQueueSlice(set),
    ...createStickersSlice(set, get),
    ...createEndlessSlice(set),
  };
}
