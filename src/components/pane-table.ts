import type { Target } from '../commands/input/pointer.ts';
import { contains } from '../model/layout/tree.ts';
import { bodyRect } from '../store/ui/layout/body.ts';
import { placedPanes } from '../store/ui/layout/placement.ts';
import type { State } from '../store/ui/state.ts';
import { footerPane } from './chrome/footer.tsx';
import { rulePane } from './chrome/rule.tsx';
import { statusPane } from './chrome/status-bar.tsx';
import { suggestionsPane } from './chrome/suggestions.tsx';
import { tabsPane } from './chrome/tabs.tsx';
import type { View } from './hooks.ts';
import type { Pane } from './pane.ts';
import { coverPane } from './panes/cover.tsx';
import { detailsPane } from './panes/details.tsx';
import { dividerPanes } from './panes/dividers.tsx';
import { listPanes } from './panes/list.tsx';
import { lyricsPane } from './panes/lyrics.tsx';
import { nextPane } from './panes/next.tsx';
import { idlePane, unreachablePane } from './panes/notices.tsx';
import { soundPanes } from './panes/sound.tsx';

const PANES: readonly Pane[] = [
  tabsPane,
  rulePane,
  statusPane,
  suggestionsPane,
  footerPane,
  ...listPanes,
  ...dividerPanes,
  unreachablePane,
  idlePane,
  coverPane,
  detailsPane,
  nextPane,
  lyricsPane,
  ...soundPanes,
];

const BY_NAME = new Map(PANES.map((pane) => [pane.name, pane]));

export function paneNamed(name: string): Pane {
  const pane = BY_NAME.get(name);
  if (!pane) throw new Error(`A layout names the pane "${name}", which is not in the table`);
  return pane;
}

/** What is under the mouse. Between and around a screen's panes, the one with the focus answers. */
export function targetAt(view: View<keyof State>, x: number, y: number): Target | undefined {
  const { state } = view;
  const panes = placedPanes(state);
  const under = panes.findLast((placed) => contains(placed, x, y) && paneNamed(placed.pane).targetAt);
  const placed =
    under ??
    (contains(bodyRect(state.size), x, y) ? panes.find(({ pane }) => pane === state.focus) : undefined);
  return placed && paneNamed(placed.pane).targetAt?.(view, placed, x - placed.x, y - placed.y);
}
