import type { SetState } from './slice.ts';

export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total: number;
}

export interface ProgressSlice {
  readonly progress: Progress | undefined;
  /** How many songs the running database update has reached. */
  readonly scanned: number | undefined;
  showProgress(label: string, done: number, total: number): void;
  endProgress(): void;
  setScanned(songs: number | undefined): void;
}

export function createProgressSlice(set: SetState<ProgressSlice>, get: () => ProgressSlice): ProgressSlice {
  return {
    progress: undefined,
    scanned: undefined,
    showProgress: (label, done, total) => set({ progress: { label, done, total } }),
    endProgress(): void {
      if (get().progress) set({ progress: undefined });
    },
    setScanned: (scanned) => set({ scanned }),
  };
}
