import { Box } from 'ink';
import { memo, type ReactElement } from 'react';
import { layoutFor } from '../store/layout.ts';
import type { Link } from '../store/state.ts';
import { Browser } from './browser.tsx';
import { Footer } from './footer.tsx';
import { Header } from './header.tsx';
import { Lines } from './lines.tsx';
import { noticeLines } from './notice.ts';
import { Playing } from './playing.tsx';
import { suggestionLines } from './prompt-line.ts';
import type { Span } from './spans.ts';
import { StatusBar } from './status-bar.tsx';
import type { View } from './view.ts';

const MOST_SUGGESTIONS = 8;

function unreachable({ problem = '' }: Link): Span[] {
  return [
    ['error', 'MPD cannot be reached. tacet keeps trying.'],
    ['text', ''],
    ['text', problem],
    ['text', ''],
    ['text', 'tacet --host NAME    if MPD runs somewhere else'],
    ['text', 'tacet --local [DIR]  plays your music folder, with nothing to set up'],
    ['text', 'tacet --demo         shows tacet with a few made-up songs'],
  ];
}

function Body({ view, height }: { view: View; height: number }): ReactElement {
  const { state, theme } = view;
  const pane = state.overlay ? { columns: [state.overlay], depth: 0 } : state.panes[state.screen];
  const neverConnected = state.link.phase === 'down' && !state.status && !state.overlay;
  if (pane && !neverConnected) return <Browser view={view} pane={pane} height={height} />;
  if (state.screen === 'playing' && !neverConnected) return <Playing view={view} height={height} />;
  return (
    <Lines lines={noticeLines(theme, unreachable(state.link), state.size.columns, height)} height={height} />
  );
}

/** A tick of the clock changes only the status bar, and the Playing screen. */
function sameButTime(a: { view: View }, b: { view: View }): boolean {
  const keys = Object.keys(a.view) as (keyof View)[];
  return (
    a.view.state.screen !== 'playing' && keys.every((key) => key === 'now' || a.view[key] === b.view[key])
  );
}

const StillHeader = memo(Header, sameButTime);
const StillBody = memo(Body, sameButTime);
const StillFooter = memo(Footer, sameButTime);

export function App({ view }: { view: View }): ReactElement {
  const { size, prompt } = view.state;
  const { listHeight, heading } = layoutFor(size);
  const most = Math.min(MOST_SUGGESTIONS, listHeight);
  const suggestions = prompt ? suggestionLines(view.theme, prompt, size.columns, most) : [];
  return (
    <Box flexDirection="column" width={size.columns}>
      <StillHeader view={view} />
      <StillBody view={view} height={listHeight + Number(heading) - suggestions.length} />
      <StatusBar view={view} />
      <Lines lines={suggestions} height={suggestions.length} />
      <StillFooter view={view} />
    </Box>
  );
}
