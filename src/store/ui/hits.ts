import type { Item } from '../../model/items.ts';
import type { SetState } from '../session/slice.ts';

/** The rows of the active list that the address on the `:` line names. */
export interface Hits {
  readonly rows: ReadonlySet<Item>;
  /** How many there are, or why there are none. */
  readonly note: string;
}

export interface HitsSlice {
  readonly hits: Hits | undefined;
  showHits(hits: Hits | undefined): void;
}

export function createHitsSlice(set: SetState<HitsSlice>, get: () => HitsSlice): HitsSlice {
  return {
    hits: undefined,
    showHits(hits): void {
      if (hits !== get().hits) set({ hits });
    },
  };
}
