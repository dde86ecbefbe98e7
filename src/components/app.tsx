import { Box } from 'ink';
import type { ReactElement } from 'react';
import { memo } from 'react';
import type { FrameStore } from '../store/ui/frame-clock.ts';
import { placedPanes } from '../store/ui/layout/placement.ts';
import type { PlacedPane } from '../store/ui/layout/tree.ts';
import type { Look } from './hooks.ts';
import { FrameContext, LookContext, useEqual, usePlayer } from './hooks.ts';
import { paneNamed } from './pane-table.ts';

const PaneBox = memo(function PaneBox(placed: PlacedPane): ReactElement {
  const { Component } = paneNamed(placed.pane);
  const { x, y, columns, rows } = placed;
  return (
    <Box
      position="absolute"
      marginLeft={x}
      marginTop={y}
      width={columns}
      height={rows}
      flexDirection="column"
    >
      <Component {...placed} />
    </Box>
  );
});

const Window = memo(function Window(): ReactElement {
  const size = usePlayer((state) => state.size);
  const panes = useEqual(placedPanes);
  return (
    <Box width={size.columns} height={size.rows}>
      {panes.map((placed) => (
        <PaneBox key={`${placed.pane} ${placed.column}`} {...placed} />
      ))}
    </Box>
  );
});

export function App({ frames, look }: { frames: FrameStore; look: Look }): ReactElement {
  return (
    <FrameContext value={frames}>
      <LookContext value={look}>
        <Window />
      </LookContext>
    </FrameContext>
  );
}
