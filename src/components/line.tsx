import { Box, Text } from 'ink';
import { memo, type ReactElement } from 'react';

/** One row of the screen, already painted and cut to width. */
export const Line = memo(function Line({ text }: { text: string }): ReactElement {
  return <Text wrap="truncate">{text || ' '}</Text>;
});

/** A block of exactly `height` rows. */
export function Lines({ lines, height }: { lines: readonly string[]; height: number }): ReactElement {
  return (
    <Box flexDirection="column" height={height} flexShrink={0}>
      {lines.slice(0, height).map((text, row) => (
        <Line key={row} text={text} />
      ))}
    </Box>
  );
}
