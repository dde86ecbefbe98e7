import type { ReactElement } from 'react';
import { keysFor } from '../commands/keymap.ts';
import { sentence } from '../store/editor.ts';
import { layoutFor } from '../store/layout.ts';
import { SCREENS, type ScreenName } from '../store/state.ts';
import { Lines } from './lines.tsx';
import { type Span, spread, widthOf } from './spans.ts';
import { listSummary } from './summary.ts';
import type { View } from './view.ts';

/** One group of spans a screen. In a narrow window only the active tab keeps its name. */
function tabsOf({ state, keymap }: View): Span[][] {
  const labelled = (all: boolean): Span[][] =>
    SCREENS.map((name, index) => {
      const [key = ''] = keysFor(keymap.global, `screen ${name}`);
      const active = name === state.screen;
      const label = all || active ? `${key} ${sentence(name)}`.trim() : key || sentence(name.slice(0, 3));
      return [
        ['text', index > 0 ? '  ' : ' '],
        [active ? 'tab' : 'muted', label],
      ];
    });
  const named = labelled(true);
  return widthOf(named.flat()) <= state.size.columns ? named : labelled(false);
}

export function tabAt(view: View, x: number): ScreenName | undefined {
  let right = 0;
  const index = tabsOf(view).findIndex((tab) => {
    right += widthOf(tab);
    return x <= right;
  });
  return SCREENS[index];
}

function placeSpans({ state: { link, status }, serverName }: View): Span[] {
  if (link.phase === 'down') return [['error', 'offline ']];
  const server = serverName ?? (/^[/@]/.test(link.address) ? 'local' : link.address);
  const partition = status?.partition && status.partition !== 'default' ? `/${status.partition}` : '';
  return [
    ['muted', server],
    ['accent', `${partition} `],
  ];
}

export function Header({ view }: { view: View }): ReactElement {
  const { state, theme } = view;
  const { columns } = state.size;
  const { tabs, rule } = layoutFor(state.size);
  const names = tabsOf(view).flat();
  const place = placeSpans(view);
  // Where the tabs leave no room for the server's name, the rule takes it.
  const beside = widthOf(names) + widthOf(place) < columns - 1;
  const lines = [
    ...(tabs ? [spread(theme, names, beside ? place : [], columns)] : []),
    ...(rule
      ? [spread(theme, [['text', ' '], ...(beside ? [] : place)], listSummary(state), columns, '─')]
      : []),
  ];
  return <Lines lines={lines} height={lines.length} />;
}
