import type { Theme } from '../config/theme.ts';
import { clean } from '../text/clean.ts';
import { wrap } from '../text/fit.ts';
import { paintSpans, type Span } from './spans.ts';

const INDENT = '    ';

/** Paragraphs where a list would be. */
export function noticeLines(
  theme: Theme,
  paragraphs: readonly Span[],
  width: number,
  height: number,
): string[] {
  const lines = paragraphs.flatMap(([role, text]) =>
    wrap(clean(text), Math.min(90, width - INDENT.length - 1)).map((line) =>
      paintSpans(theme, [[role, INDENT + line]], width),
    ),
  );
  return lines.length < height ? ['', ...lines] : lines;
}
