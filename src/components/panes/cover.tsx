import type { ReactElement } from 'react';
import type { Theme } from '../../config/theme.ts';
import type { PlacedPane, Size } from '../../model/layout/tree.ts';
import { coverSlot } from '../../store/ui/layout/placement.ts';
import { coverIn } from '../../store/ui/pictures.ts';
import { clean } from '../../text/clean.ts';
import { wrap } from '../../text/fit.ts';
import { cellWidth } from '../../text/width.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Lines } from '../lines.tsx';
import type { Pane } from '../pane.ts';
import { paintSpans } from '../spans.ts';

function placeholder(theme: Theme, { columns, rows }: Size, words: string): string[] {
  const inner = columns - 2;
  const text = ['♪', '', ...wrap(clean(words), inner - 2)].slice(0, rows - 2);
  const top = (rows - 2 - text.length) >> 1;
  const middle = Array.from({ length: rows - 2 }, (_, row) => {
    const line = text[row - top] ?? '';
    const spare = inner - cellWidth(line);
    return `│${' '.repeat(spare >> 1)}${line}${' '.repeat(spare - (spare >> 1))}│`;
  });
  const edge = '─'.repeat(inner);
  return [`╭${edge}╮`, ...middle, `╰${edge}╯`].map((line) => paintSpans(theme, [['muted', line]], columns));
}

/** A graphic is not drawn here: the terminal lays it over these cells. */
function CoverPicture({ rows }: PlacedPane): ReactElement {
  const { theme } = useLook();
  const cover = usePlayer((state) => {
    const slot = coverSlot(state);
    return slot && coverIn(state, slot);
  });
  return (
    <Lines
      lines={cover?.absence ? placeholder(theme, cover.slot, cover.absence) : (cover?.lines ?? [])}
      height={rows}
    />
  );
}

export const coverPane: Pane = { name: 'cover', Component: CoverPicture };
