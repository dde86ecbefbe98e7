import type { Layout, Size } from './tree.ts';
import { down, pane } from './tree.ts';

/** Which lines exist at a window height. They drop out one by one as it shrinks. */
export interface WindowLines {
  readonly tabs: boolean;
  readonly rule: boolean;
  /** Above each list. */
  readonly heading: boolean;
  /** The three lines of the status bar. */
  readonly blank: boolean;
  readonly song: boolean;
  readonly progress: boolean;
}

export function windowLines({ rows }: Size): WindowLines {
  return {
    tabs: rows >= 6,
    rule: rows >= 9,
    heading: rows >= 8,
    blank: rows >= 16,
    song: rows >= 2,
    progress: rows >= 7,
  };
}

/** All around the screen, which is the pane `body`. */
export function windowLayout(size: Size, suggestions: number): Layout {
  const { tabs, rule, blank, song, progress } = windowLines(size);
  return down([
    pane('tabs', Number(tabs)),
    pane('rule', Number(rule)),
    pane('body'),
    pane('status', Number(blank) + Number(song) + Number(progress)),
    pane('suggestions', suggestions),
    pane('footer', 1),
  ]);
}
