import type { StoreApi } from 'zustand/vanilla';

/** The store as a part sees it: its own slices to read and follow, and only their actions to change it with. */
export type StoreOf<Slices> = Pick<StoreApi<Slices>, 'getState' | 'subscribe'>;

export type SetState<Slice> = (change: Partial<Slice> | ((state: Slice) => Partial<Slice>)) => void;

/** Undefined if it holds already. */
export function until<State>(
  store: StoreOf<State>,
  holds: (state: State) => boolean,
): Promise<void> | undefined {
  if (holds(store.getState())) return undefined;
  return new Promise((resolve) => {
    const stop = store.subscribe((state) => {
      if (!holds(state)) return;
      stop();
      resolve();
    });
  });
}
