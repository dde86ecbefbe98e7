import { mainPane } from '../../model/layout/screens.ts';
import { rectOf, screenPanes } from './layout/body.ts';
import type { Store } from './state.ts';

/** When panes come, go or change their size, cursors stay in view and the focus on a pane that is there. */
export function followLayout(store: Store): void {
  let placed = screenPanes(store.getState());
  store.subscribe(() => {
    const state = store.getState();
    if (placed === screenPanes(state)) return;
    placed = screenPanes(state);
    const main = mainPane(state);
    if (state.focus !== main && !rectOf(state, state.focus)) state.focusPane(main);
    state.updateEveryList((list) => list);
  });
}
