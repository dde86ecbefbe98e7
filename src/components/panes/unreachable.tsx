import type { ReactElement } from 'react';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { usePlayer } from '../hooks.ts';
import { Notice } from '../notice.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';

/** Stands in for every screen until MPD has answered once. */
function Unreachable(size: PlacedPane): ReactElement {
  const problem = usePlayer(({ connection }) => connection.problem ?? '');
  const paragraphs: Span[] = [
    ['error', 'MPD cannot be reached. tacet keeps trying.'],
    ['text', ''],
    ['text', problem],
    ['text', ''],
    ['text', 'tacet --host NAME    if MPD runs somewhere else'],
    ['text', 'tacet --local [DIR]  plays your music folder, with nothing to set up'],
    ['text', 'tacet --demo         shows tacet with a few made-up songs'],
  ];
  return <Notice paragraphs={paragraphs} {...size} />;
}

export const unreachablePane: Pane = { name: 'unreachable', Component: Unreachable };
