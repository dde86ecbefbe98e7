import * as v from 'valibot';
import type { SetState } from '../session/slice.ts';

/** What endless play picks from. */
export const Endless = v.object({
  unit: v.picklist(['songs', 'albums']),
  /** A playlist's name or a query; empty for the whole library. */
  source: v.string(),
});
export type Endless = Readonly<v.InferOutput<typeof Endless>>;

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
  return v.is(Endless, value) ? value : undefined;
}
