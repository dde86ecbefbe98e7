import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Size } from '../model/layout/tree.ts';
import { clean } from '../text/clean.ts';
import { wrap } from '../text/fit.ts';
import { StyledText } from './lines.tsx';
import type { Span } from './spans.ts';

const INDENT = 4;
const WIDEST = 90;

/** Paragraphs where a list would be. */
export function Notice({
  paragraphs,
  columns,
  rows,
}: Size & { paragraphs: readonly Span[] }): ReactElement | null {
  const width = Math.min(WIDEST, columns - INDENT - 1);
  if (width < 1) return null;
  const lines = paragraphs.flatMap(([role, text]) =>
    wrap(clean(text), width).map((line): Span => [role, line]),
  );
  return (
    <Box flexDirection="column" paddingLeft={INDENT} paddingTop={lines.length < rows ? 1 : 0}>
      {lines.slice(0, rows).map((line, row) => (
        <StyledText key={row} spans={[line]} width={width} />
      ))}
    </Box>
  );
}
