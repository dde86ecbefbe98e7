import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Area } from '../store/playing/layout.ts';
import { Lines } from './lines.tsx';

interface Props {
  readonly area: Area;
  readonly lines: readonly string[];
  /** That of the parent, which suggestions may have cut short. */
  readonly height: number;
}

/** Rows at a fixed place within the parent. */
export function Patch({ area, lines, height }: Props): ReactElement | null {
  const rows = Math.min(area.rows, lines.length, height - area.y);
  if (rows <= 0) return null;
  return (
    <Box position="absolute" marginLeft={area.x} marginTop={area.y} width={area.columns}>
      <Lines lines={lines} height={rows} />
    </Box>
  );
}
