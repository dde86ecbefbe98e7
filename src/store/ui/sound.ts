import { createStore, type StoreApi } from 'zustand/vanilla';
import { SOUND_GUIDE } from '../../backend/sound-guide.ts';
import { fixedSource, type LineItem, type Source } from '../../model/items.ts';
import type { PlaybackSlice } from '../session/playback.ts';
import type { SetState } from '../session/slice.ts';

/** Each pane's rows as plain text, or why there are none. */
export interface SoundFrame {
  readonly spectrum?: readonly string[] | undefined;
  readonly waveform?: readonly string[] | undefined;
  readonly problem?: string | undefined;
}

export interface SoundSlice {
  /** There is a source for the visualiser. */
  readonly hasSound: boolean;
  /** What the source is, or why it is not used. Absent if the user has yet to name one. */
  readonly soundNote: string | undefined;
  /** A store of its own, so that a frame of the visualiser wakes nothing but its panes. */
  readonly soundFrames: StoreApi<SoundFrame>;
  allowSound(hasSound: boolean, note?: string): void;
  showSound(frame: SoundFrame): void;
}

export function createSoundSlice(set: SetState<SoundSlice>): SoundSlice {
  const soundFrames = createStore<SoundFrame>(() => ({}));
  return {
    hasSound: false,
    soundNote: undefined,
    soundFrames,
    showSound: (frame) => soundFrames.setState(frame, true),
    allowSound: (hasSound, soundNote) => set({ hasSound, soundNote }),
  };
}

/** The lines that give the visualiser a source. */
export function soundSetupSource(): Source {
  const lines = SOUND_GUIDE.split('\n').map(
    (line, row): LineItem => ({
      kind: 'line',
      key: String(row),
      label: line.replace(/^# /, ''),
      heading: line.startsWith('#'),
    }),
  );
  return fixedSource('visualiser', 'The visualiser needs a source of sound', lines);
}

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
