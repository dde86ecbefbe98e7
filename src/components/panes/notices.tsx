import type { ReactElement } from 'react';
import { withKeys } from '../../commands/input/keymap.ts';
import type { PlacedPane } from '../../model/layout/tree.ts';
import { useLook, usePlayer } from '../hooks.ts';
import { Notice } from '../notice.tsx';
import type { Pane } from '../pane.ts';
import type { Span } from '../spans.ts';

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

/** Stands in for every screen until MPD has answered once. */
function Unreachable(size: PlacedPane): ReactElement {
  const problem = usePlayer(({ connection }) => connection.problem ?? '');
  const paragraphs: Span[] = [
    ['error', 'MPD cannot be reached. tacet keeps trying.'],
    ['text', ''],
    ['text', problem],
    ['text', ''],
    ['text', 'tacet --host NAME    if MPD runs somewhere else'],
    ['text', 'tacet --local [DIR]  plays your music folder, with nothing to set up'],
    ['text', 'tacet --demo         shows tacet with a few made-up songs'],
  ];
  return <Notice paragraphs={paragraphs} {...size} />;
}

export const unreachablePane: Pane = { name: 'unreachable', Component: Unreachable };
