import { Box, Text, Transform } from 'ink';
import type { ReactElement } from 'react';
import { useLook } from './hooks.ts';
import type { Span } from './spans.ts';
import { paintSpans } from './spans.ts';

/**
 * A block of exactly `height` rows, which are already painted and cut to width. Ink lays out blank lines
 * and the text is put in afterwards, so new text costs no new layout.
 */
export function Lines({ lines, height }: { lines: readonly string[]; height: number }): ReactElement {
  return (
    <Box height={height} flexShrink={0}>
      {height > 0 && (
        <Transform transform={(_, row) => lines[row] ?? ''}>{`${' \n'.repeat(height - 1)} `}</Transform>
      )}
    </Box>
  );
}

/** One line in the theme's colours, made harmless and cut to `width`. */
export function StyledText({ spans, width }: { spans: readonly Span[]; width: number }): ReactElement {
  return <Text>{paintSpans(useLook().theme, spans, width) || ' '}</Text>;
}
