import type { ReactElement } from 'react';
import { withKeys } from '../../commands/input/keymap.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Notice } from '../notice.tsx';
import type { Pane } from '../pane.ts';

/** The Playing screen while there is no song. */
function Idle(size: PlacedPane): ReactElement {
  const { keymap } = useLook();
  const songs = usePlayer(({ status }) => status?.queueLength);
  const advice = `Nothing is playing. ${songs ? '{toggle} starts the queue.' : '{shuffle-library} plays the whole library shuffled, and {screen library} opens it.'}`;
  return (
    <Notice
      paragraphs={[['muted', songs === undefined ? '' : withKeys(advice, keymap, 'playing')]]}
      {...size}
    />
  );
}

export const idlePane: Pane = { name: 'idle', Component: Idle };
