import { cellWidth, graphemes, graphemeWidth, isPrintableAscii } from './width.ts';

/** The longest start of the text that takes no more than `width` cells. */
function head(text: string, width: number): string {
  if (isPrintableAscii(text)) return text.slice(0, width);
  let kept = '';
  let used = 0;
  for (const grapheme of graphemes(text)) {
    used += graphemeWidth(grapheme);
    if (used > width) break;
    kept += grapheme;
  }
  return kept;
}

/** Shortens text to at most `width` cells, ending in … if anything was dropped. */
export function cut(text: string, width: number): string {
  if (width < 1) return '';
  return cellWidth(text) <= width ? text : `${head(text, width - 1)}…`;
}

/** Cuts or pads text to exactly `width` cells. */
export function fit(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const shown = cut(text, width);
  const padding = ' '.repeat(Math.max(0, width - cellWidth(shown)));
  return align === 'left' ? shown + padding : padding + shown;
}

function wrapParagraph(paragraph: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  let used = 0;
  const breakLine = (): void => {
    lines.push(line);
    line = '';
    used = 0;
  };
  for (const [, gap = '', word = ''] of paragraph.matchAll(/( *)([^ ]+)/g)) {
    if (used + gap.length + cellWidth(word) <= width) {
      line += gap;
      used += gap.length;
    } else if (used > 0) breakLine();
    for (const grapheme of graphemes(word)) {
      const shown = graphemeWidth(grapheme) > width ? '…' : grapheme;
      const cells = graphemeWidth(shown);
      if (used + cells > width) breakLine();
      line += shown;
      used += cells;
    }
  }
  return [...lines, line];
}

/** Breaks text into lines of at most `width` cells: at line breaks, at spaces, and inside overlong words. */
export function wrap(text: string, width: number): string[] {
  if (width < 1) return [];
  return text.split(/\r?\n/).flatMap((paragraph) => wrapParagraph(paragraph, width));
}
