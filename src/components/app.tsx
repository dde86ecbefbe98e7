import { Box } from 'ink';
import type { ReactElement } from 'react';
import { memo } from 'react';
import type { PlacedPane } from '../model/layout/tree.ts';
import type { FrameStore } from '../store/ui/frame-clock.ts';
import { placedPanes } from '../store/ui/layout/placement.ts';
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

/** A layout can have several dividers, and React leaves one behind on the screen if two have the same key. */
function keyOf({ pane, column }: PlacedPane, before: readonly PlacedPane[]): string {
  return `${pane} ${column ?? before.filter((other) => other.pane === pane).length}`;
}

const Window = memo(function Window(): ReactElement {
  const size = usePlayer((state) => state.size);
  const panes = useEqual(placedPanes);
  return (
    <Box width={size.columns} height={size.rows}>
      {panes.map((placed, index) => (
        <PaneBox key={keyOf(placed, panes.slice(0, index))} {...placed} />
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
