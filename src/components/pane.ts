import type { ReactElement } from 'react';
import type { Target } from '../commands/input/pointer.ts';
import type { PlacedPane } from '../model/layout/tree.ts';
import type { State } from '../store/ui/state.ts';
import type { View } from './hooks.ts';

/** One kind of thing in the window. A layout names it, and is then drawn and clicked through this record. */
export interface Pane {
  readonly name: string;
  /** It has to stay within the rectangle that it is given. */
  Component(placed: PlacedPane): ReactElement | null;
  /** What is at a cell, counted from the pane's own corner. */
  targetAt?(view: View<keyof State>, placed: PlacedPane, x: number, y: number): Target | undefined;
}
