import type { ReactElement } from 'react';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { useLook } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { paintSpans } from '../spans.ts';

function filledWith(name: string, sign: string): Pane {
  function Divider({ columns, rows }: PlacedPane): ReactElement {
    const line = paintSpans(useLook().theme, [['muted', sign.repeat(columns)]], columns);
    return <Lines lines={new Array<string>(rows).fill(line)} height={rows} />;
  }
  return { name, Component: Divider };
}

/** Between panes side by side, and between a list and what is above or below it. */
export const dividerPanes = [filledWith('divider', '│'), filledWith('shelf', '─')];
