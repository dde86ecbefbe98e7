import type { SetState } from '../session/slice.ts';

/** What endless play picks from. */
export interface Endless {
  readonly unit: 'songs' | 'albums';
  /** A playlist's name or a query; empty for the whole library. */
  readonly source: string;
}

export interface EndlessSlice {
  readonly endless: Endless | undefined;
  /** `starts`: it has just been turned on, so an empty queue begins to play. */
  readonly endlessStarts: boolean;
  setEndless(endless: Endless | undefined, starts?: boolean): void;
}

export function createEndlessSlice(set: SetState<EndlessSlice>): EndlessSlice {
  return {
    endless: undefined,
    endlessStarts: false,
    setEndless: (endless, endlessStarts = false) => set({ endless, endlessStarts }),
  };
}

/** Undefined for anything else, such as a stray message. */
export function toEndless(value: unknown): Endless | undefined {
  const { unit, source } = Object(value) as Record<string, unknown>;
  return (unit === 'songs' || unit === 'albums') && typeof source === 'string' ? { unit, source } : undefined;
}
