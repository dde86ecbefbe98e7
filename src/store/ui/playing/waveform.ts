import type { PlaybackSlice } from '../../session/playback.ts';
import type { SetState } from '../../session/slice.ts';

export interface Waveform {
  /** The `playedKey` of its song. */
  readonly song: string;
  /** How loud equal parts of the song are, the loudest as 255. */
  readonly levels: Uint8Array;
}

export interface WaveformSlice {
  /** The latest that was made, which may belong to an earlier song. */
  readonly waveform: Waveform | undefined;
  setWaveform(waveform: Waveform | undefined): void;
}

type Playing = Pick<PlaybackSlice, 'status' | 'current'>;

export function createWaveformSlice(set: SetState<WaveformSlice>): WaveformSlice {
  return { waveform: undefined, setWaveform: (waveform) => set({ waveform }) };
}

/** Tells apart the tracks of one file, and the ranges of one entry. Undefined while there is nothing to seek in. */
export function playedKey({ status, current }: Playing): string | undefined {
  if (!current || !status?.duration || status.state === 'stop') return undefined;
  return `${status.songId} ${status.duration} ${current.file}`;
}

export function currentLevels(state: Playing & Pick<WaveformSlice, 'waveform'>): Uint8Array | undefined {
  return state.waveform && state.waveform.song === playedKey(state) ? state.waveform.levels : undefined;
}
