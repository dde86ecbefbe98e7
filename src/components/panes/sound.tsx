import { type ReactElement, useMemo } from 'react';
import { useStore } from 'zustand';
import type { Theme } from '../../config/theme.ts';
import type { PlacedPane, Size } from '../../model/layout/tree.ts';
import { paint } from '../../terminal/style.ts';
import { clean } from '../../text/clean.ts';
import { wrap } from '../../text/fit.ts';
import type { Style } from '../../text/style.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { paintSpans } from '../spans.ts';

/** From the accent at 0 to the colour of the playing song at 1. The terminal's own colours cannot be mixed. */
function shade({ accent: { color: from }, playing: { color: to } }: Theme, share: number): Style {
  if (!from?.startsWith('#') || !to?.startsWith('#')) return { color: share > 0.7 ? (to ?? from) : from };
  const target = Buffer.from(to.slice(1), 'hex');
  const mixed = Buffer.from(from.slice(1), 'hex').map(
    (part, at) => part + ((target[at] ?? 0) - part) * share,
  );
  return { color: `#${Buffer.from(mixed).toString('hex')}` };
}

function reasonLines(theme: Theme, problem: string, { columns, rows }: Size): string[] {
  const lines = wrap(clean(problem), columns).map((line) => paintSpans(theme, [['muted', line]], columns));
  return [...new Array<string>(Math.max(0, rows - lines.length)).fill(''), ...lines];
}

/** `loudness` says how loud a sound must be to reach a row, both from 0 to 1, rows from the top. */
function soundPane(name: 'spectrum' | 'waveform', loudness: (row: number) => number): Pane {
  function Component(placed: PlacedPane): ReactElement {
    const { theme } = useLook();
    const { [name]: picture = [], problem, spectrum } = useStore(usePlayer((state) => state.soundFrames));
    const { length } = picture;
    const styles = useMemo(
      () => Array.from({ length }, (_, row) => shade(theme, loudness((row + 0.5) / length))),
      [theme, length],
    );
    // One pane is enough to give the reason.
    const lines =
      problem && (name === 'spectrum' || !spectrum)
        ? reasonLines(theme, problem, placed)
        : picture.map((line, row) => paint(styles[row] as Style, line.slice(0, placed.columns)));
    return <Lines lines={lines} height={placed.rows} />;
  }
  return { name, Component };
}

export const soundPanes: readonly Pane[] = [
  soundPane('spectrum', (row) => 1 - row),
  soundPane('waveform', (row) => Math.abs(1 - 2 * row)),
];
