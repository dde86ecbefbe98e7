import { Box, Transform } from 'ink';
import type { ReactElement } from 'react';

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
