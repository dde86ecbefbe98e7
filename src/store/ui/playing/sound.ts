import { createStore, type StoreApi } from 'zustand/vanilla';
import { SOUND_GUIDE } from '../../../backend/sound-guide.ts';
import { fixedSource, type LineItem, type Source } from '../../../model/items.ts';
import type { SetState } from '../../session/slice.ts';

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
