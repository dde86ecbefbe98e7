import type { SetState } from '../../session/slice.ts';

export interface SoundSlice {
  /** There is a source for the visualiser. */
  readonly hasSound: boolean;
  allowSound(hasSound: boolean): void;
}

export function createSoundSlice(set: SetState<SoundSlice>): SoundSlice {
  return { hasSound: false, allowSound: (hasSound) => set({ hasSound }) };
}
