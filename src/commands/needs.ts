import { UNLOADED } from '../model/track.ts';
import { isOffline, isOnline } from '../store/session/connection.ts';
import { until } from '../store/session/slice.ts';
import { activeList } from '../store/ui/browsers.ts';
import { selection } from '../store/ui/list.ts';
import type { State } from '../store/ui/state.ts';
import type { Context, Need } from './command.ts';

export function needsQueue(needs: readonly Need[]): boolean {
  return needs.includes('queue') || needs.includes('queue-in-view');
}

export function takesTurn(needs: readonly Need[]): boolean {
  return needs.includes('turn') || needsQueue(needs);
}

export function needsServer(needs: readonly Need[]): boolean {
  return needs.includes('server') || takesTurn(needs);
}

function listLoaded(state: State): boolean {
  return activeList(state)?.phase !== 'loading' || isOffline(state);
}

export function selectionLoaded(state: State): boolean {
  const list = activeList(state);
  if (!list || isOffline(state)) return true;
  return (
    listLoaded(state) && selection(list).every((item) => item.kind !== 'song' || item.track !== UNLOADED)
  );
}

/** What there is to wait for first, if anything. Without a connection, a command that needs one is refused. */
export function unmetNeed(
  { store, queue }: Pick<Context, 'store' | 'queue'>,
  needs: readonly Need[],
  earlierEdits: Promise<void> | undefined,
): Promise<void> | undefined {
  const server = needsServer(needs);
  if (server && isOffline(store.getState())) throw new Error('Not connected to MPD, so that was not done');
  return (
    (server
      ? until(store, (state) => isOffline(state) || (isOnline(state) && state.status !== undefined))
      : undefined) ??
    (takesTurn(needs) ? earlierEdits : undefined) ??
    (needs.includes('queue') ? queue.known() : undefined) ??
    (needs.includes('queue-in-view') ? queue.editable() : undefined) ??
    (needs.includes('list') || takesTurn(needs) ? until(store, listLoaded) : undefined) ??
    (needs.includes('selection') ? until(store, selectionLoaded) : undefined)
  );
}
