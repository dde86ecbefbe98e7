import type { ReactElement } from 'react';
import { keysFor } from '../commands/keymap.ts';
import { sentence } from '../store/editor.ts';
import { layoutFor } from '../store/layout.ts';
import { SCREENS } from '../store/state.ts';
import { Lines } from './line.tsx';
import { type Span, spread, widthOf } from './spans.ts';
import { listSummary } from './summary.ts';
import type { View } from './view.ts';

function tabSpans({ state, keymap }: View, all: boolean): Span[] {
  return SCREENS.filter((name) => state.panes[name]).flatMap((name): Span[] => {
    const [key = ''] = keysFor(keymap.global, `screen ${name}`);
    const active = name === state.screen;
    const label = all || active || !key ? `${key} ${sentence(name)}`.trim() : key;
    return [
      ['text', ' '],
      [active ? 'tab' : 'muted', label],
      ['text', ' '],
    ];
  });
}

function tabLine(view: View): string {
  const { link, size } = view.state;
  const named = tabSpans(view, true);
  const tabs = widthOf(named) <= size.columns ? named : tabSpans(view, false);
  const place = link.address.startsWith('/') ? 'local' : link.address;
  const right: Span[] = [link.phase === 'down' ? ['error', 'offline '] : ['muted', `${place} `]];
  return spread(view.theme, tabs, widthOf(tabs) + widthOf(right) < size.columns ? right : [], size.columns);
}

export function Header({ view }: { view: View }): ReactElement {
  const { state, theme } = view;
  const { tabs, rule } = layoutFor(state.size);
  const lines = [
    ...(tabs ? [tabLine(view)] : []),
    ...(rule ? [spread(theme, [['text', ' ']], listSummary(state), state.size.columns, '─')] : []),
  ];
  return <Lines lines={lines} height={lines.length} />;
}
