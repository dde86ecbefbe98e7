import type { Role, Theme } from '../config/theme.ts';
import { paint } from '../terminal/style.ts';
import { clean } from '../text/clean.ts';
import { cut } from '../text/fit.ts';
import { cellWidth } from '../text/width.ts';

export type Span = readonly [Role, string];

export function widthOf(spans: readonly Span[]): number {
  return spans.reduce((total, [, text]) => total + cellWidth(clean(text)), 0);
}

/** Paints spans as one line of at most `width` cells. All text passes through here to be made harmless. */
export function paintSpans(theme: Theme, spans: readonly Span[], width: number): string {
  let line = '';
  let room = width;
  for (const [role, text] of spans) {
    const shown = cut(clean(text), room);
    line += paint(theme[role], shown);
    room -= cellWidth(shown);
  }
  return line;
}

/** A line with `left` at the start and `right` at the end. `left` gives way, down to a third of the line. */
export function spread(
  theme: Theme,
  left: readonly Span[],
  right: readonly Span[],
  width: number,
  filler = ' ',
): string {
  const leftWanted = widthOf(left);
  const rightWidth = Math.min(
    widthOf(right),
    Math.max(0, width - 1 - Math.min(leftWanted, Math.ceil(width / 3))),
  );
  const leftWidth = Math.min(leftWanted, width - rightWidth - (rightWidth > 0 ? 1 : 0));
  const start = paintSpans(theme, left, leftWidth);
  if (rightWidth === 0 && filler === ' ') return start;
  const gap = filler.repeat(Math.max(0, width - cellWidth(start.replace(/\x1b\[[\d;]*m/g, '')) - rightWidth));
  return start + (filler === ' ' ? gap : paint(theme.muted, gap)) + paintSpans(theme, right, rightWidth);
}
