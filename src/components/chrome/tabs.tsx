import { Box } from 'ink';
import type { ReactElement } from 'react';
import { keysFor } from '../../commands/input/keymap.ts';
import type { Target } from '../../commands/input/pointer.ts';
import { screenNames } from '../../model/layout/screens.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import type { ConnectionInfo } from '../../store/session/connection.ts';
import { sentence } from '../../text/wording.ts';
import type { View } from '../hooks.ts';
import { usePlayer, useView } from '../hooks.ts';
import { StyledText } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';
import { widthOf } from '../spans.ts';

type TabsView = View<'screen' | 'size' | 'plans'>;

/** One group of spans a screen. In a narrow window only the active tab keeps its name. */
function tabsOf({ state, keymap }: TabsView): Span[][] {
  const labelled = (all: boolean): Span[][] =>
    screenNames(state).map((name, index) => {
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

/** The server's name, and its partition unless that is the default. */
function serverSpans(
  { phase, address }: ConnectionInfo,
  partition: string | undefined,
  name: string | undefined,
): Span[] {
  if (phase === 'down') return [['error', 'offline ']];
  return [
    ['muted', name ?? (/^[/@]/.test(address) ? 'local' : address)],
    ['accent', partition && partition !== 'default' ? `/${partition} ` : ' '],
  ];
}

/** `beside`: the server's name fits on the line of the tabs. Otherwise the rule takes it. */
export function useHeader(): { tabs: Span[]; server: Span[]; beside: boolean } {
  const view = useView('screen', 'plans', 'size', 'connection');
  const partition = usePlayer(({ status }) => status?.partition);
  const [tabs, server] = [
    tabsOf(view).flat(),
    serverSpans(view.state.connection, partition, view.serverName),
  ];
  return { tabs, server, beside: widthOf(tabs) + widthOf(server) < view.state.size.columns - 1 };
}

function Tabs({ columns }: PlacedPane): ReactElement {
  const { tabs, server, beside } = useHeader();
  return (
    <Box justifyContent="space-between">
      <StyledText spans={tabs} width={columns} />
      {beside && <StyledText spans={server} width={columns} />}
    </Box>
  );
}

export const tabsPane: Pane = {
  name: 'tabs',
  Component: Tabs,
  targetAt(view, _, x): Target | undefined {
    let right = 0;
    const index = tabsOf(view).findIndex((tab) => {
      right += widthOf(tab);
      return x <= right;
    });
    const screen = screenNames(view.state)[index];
    return screen === undefined ? undefined : { type: 'tab', screen };
  },
};
