import type { SetState } from './slice.ts';

export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total: number;
  /** Set if the user may end the work early. */
  readonly stop?: (() => void) | undefined;
}

export interface ProgressSlice {
  readonly progress: Progress | undefined;
  /** How many songs the running database update has reached. */
  readonly scanned: number | undefined;
  showProgress(label: string, done: number, total: number, stop?: () => void): void;
  endProgress(): void;
  setScanned(songs: number | undefined): void;
}

export function createProgressSlice(set: SetState<ProgressSlice>, get: () => ProgressSlice): ProgressSlice {
  return {
    progress: undefined,
    scanned: undefined,
    showProgress: (label, done, total, stop) => set({ progress: { label, done, total, stop } }),
    endProgress(): void {
      if (get().progress) set({ progress: undefined });
    },
    setScanned: (scanned) => set({ scanned }),
  };
}
