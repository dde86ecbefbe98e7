import type { Source } from './items.ts';
import { layoutFor } from './layout.ts';
import { cursorItem, type List, newList, scrolled } from './list.ts';
import type { Pane, ScreenName, State, Store } from './state.ts';

export function activeList(state: State): List | undefined {
  const pane = state.panes[state.screen];
  return state.overlay ?? pane?.columns[pane.depth];
}

export function queueList(state: State): List | undefined {
  return state.panes.queue?.columns[0];
}

function inView(state: State, list: List): List {
  return scrolled(list, Math.max(1, layoutFor(state.size).listHeight));
}

/** Drops columns that no longer belong to the row on their left, and previews the cursor row. */
function aligned({ columns, depth }: Pane): Pane {
  const kept = columns.slice(0, 1);
  for (let index = 0; index <= depth; index++) {
    const parent = kept[index];
    const item = parent && cursorItem(parent);
    if (item?.kind !== 'group') return { columns: kept, depth: index };
    const child = columns[index + 1];
    if (child?.source.id !== item.contents.id)
      return { columns: [...kept, newList(item.contents)], depth: index };
    kept.push(
      child.source === item.contents ? child : { ...child, source: item.contents, phase: staled(child) },
    );
  }
  return { columns: kept, depth };
}

export function staled(list: List): List['phase'] {
  return list.phase === 'ready' ? 'stale' : list.phase;
}

export function setPane(store: Store, screen: ScreenName, pane: Pane): void {
  store.setState((state) => {
    const columns = pane.columns.map((list) => inView(state, list));
    return { panes: { ...state.panes, [screen]: aligned({ ...pane, columns }) } };
  });
}

export function setRoot(store: Store, screen: ScreenName, source: Source): void {
  setPane(store, screen, { columns: [newList(source)], depth: 0 });
}

export function updateColumn(
  store: Store,
  screen: ScreenName,
  index: number,
  change: (list: List) => List,
): void {
  const pane = store.getState().panes[screen];
  const list = pane?.columns[index];
  if (pane && list) setPane(store, screen, { ...pane, columns: pane.columns.with(index, change(list)) });
}

export function updateActive(store: Store, change: (list: List) => List): void {
  const state = store.getState();
  if (state.overlay) store.setState({ overlay: inView(state, change(state.overlay)) });
  else updateColumn(store, state.screen, state.panes[state.screen]?.depth ?? 0, change);
}

export function updateEveryList(store: Store, change: (list: List) => List): void {
  store.setState((state) => {
    const panes = Object.entries(state.panes).map(([screen, pane]) => {
      const columns = pane.columns.map((list) => inView(state, change(list)));
      return [screen, aligned({ ...pane, columns })];
    });
    return {
      panes: Object.fromEntries(panes),
      overlay: state.overlay && inView(state, change(state.overlay)),
    };
  });
}

/** Moves one column in or out. False when there is none that way. */
export function stepColumn(store: Store, step: 1 | -1): boolean {
  const { screen, panes, overlay } = store.getState();
  const pane = panes[screen];
  if (overlay || !pane?.columns[pane.depth + step]) return false;
  setPane(store, screen, { ...pane, depth: pane.depth + step });
  return true;
}

export function showOverlay(store: Store, source: Source): void {
  store.setState({ overlay: newList(source) });
}
