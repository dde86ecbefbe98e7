import { explain, isLinkError } from '../../backend/errors.ts';
import type { Source } from '../../model/items.ts';
import type { Subsystem } from '../../mpd/index.ts';
import { SUBSYSTEMS } from '../../mpd/index.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import { staled } from './browsers.ts';
import { screenPanes } from './layout/body.ts';
import { type List, withItems } from './list.ts';
import type { State, Store } from './state.ts';

/** The queue's list is kept by the queue itself. */
function visibleLists(state: State): readonly List[] {
  if (state.overlay) return [state.overlay];
  // Keys wait for the focused pane even in a window too small to show it.
  const panes = new Set([state.focus, ...screenPanes(state).map(({ pane }) => pane)]);
  return [...panes].flatMap((pane) => (pane === 'queue' ? [] : (state.browsers[pane]?.columns ?? [])));
}

/**
 * Loads the lists on screen, one at a time. A held key thus skips the previews it passes,
 * and an answer reaches only the list that still has the source it was asked for.
 */
export class Loader {
  readonly #store: Store;
  /** Lists that the link failed are read again when the user comes back to them. */
  readonly #failed = new Set<Source>();
  #current: { source: Source; abort: AbortController; outdated: boolean } | undefined;

  constructor(store: Store, tasks: Tasks, changes: ServerChanges) {
    this.#store = store;
    changes.watch(SUBSYSTEMS, (subsystems) => this.#invalidate(subsystems));
    const load = tasks.coalesced(() => this.#loadNext());
    store.subscribe((state) => {
      const current = this.#current;
      if (current && !visibleLists(state).some((list) => list.source === current.source))
        current.abort.abort();
      for (const source of this.#failed) {
        if (visibleLists(state).some((list) => list.source === source)) continue;
        this.#failed.delete(source);
        store
          .getState()
          .updateEveryList((list) => (list.source === source ? { ...list, phase: staled(list) } : list));
      }
      if (this.#next(state)) void load();
    });
  }

  /** Has the lists that depend on these subsystems (default: any) read again when next seen. */
  #invalidate(subsystems?: readonly Subsystem[]): void {
    const affected = ({ watches }: Source): boolean =>
      watches.some((name) => subsystems?.includes(name) ?? true);
    if (this.#current && affected(this.#current.source)) this.#current.outdated = true;
    this.#store
      .getState()
      .updateEveryList((list) => (affected(list.source) ? { ...list, phase: staled(list) } : list));
  }

  #next(state: State): List | undefined {
    const online = state.connection.phase === 'up';
    return visibleLists(state).find(
      (list) => list.phase !== 'ready' && (online || !list.source.watches.length),
    );
  }

  async #loadNext(): Promise<void> {
    const source = this.#next(this.#store.getState())?.source;
    if (!source) return;
    const current = { source, abort: new AbortController(), outdated: false };
    this.#current = current;
    const loaded = await source.load(current.abort.signal).then(
      (items) => (list: List) => withItems(list, items),
      (error) => {
        if (isLinkError(error)) this.#failed.add(source);
        return (list: List) => ({ ...withItems(list, []), problem: explain(error) });
      },
    );
    this.#current = undefined;
    // Losing the link is no reason to empty a list: it keeps its place and is read again later.
    const cutOff = source.watches.length > 0 && this.#store.getState().connection.phase !== 'up';
    if (current.abort.signal.aborted || cutOff) return;
    this.#store
      .getState()
      .updateEveryList((list) =>
        list.source === source ? { ...loaded(list), phase: current.outdated ? 'stale' : 'ready' } : list,
      );
  }
}
