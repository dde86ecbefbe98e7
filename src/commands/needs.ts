import { selection } from '../store/list.ts';
import { activeList } from '../store/panes.ts';
import type { State } from '../store/state.ts';
import { UNLOADED } from '../store/track.ts';
import type { Need } from './command.ts';

export function offline({ link }: State): boolean {
  return link.phase === 'down' || link.phase === 'locked';
}

export function takesTurn(needs: readonly Need[]): boolean {
  return needs.includes('turn') || needs.includes('queue');
}

export function listLoaded(state: State): boolean {
  return activeList(state)?.phase !== 'loading' || offline(state);
}

export function selectionLoaded(state: State): boolean {
  const list = activeList(state);
  if (!list || offline(state)) return true;
  return (
    listLoaded(state) && selection(list).every((item) => item.kind !== 'song' || item.track !== UNLOADED)
  );
}
