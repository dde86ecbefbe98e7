import { Filter } from '../mpd/index.ts';
import { fixedSource, type Source } from './items.ts';
import { cursorItem, type List, newList, withCursor } from './list.ts';
import { complain } from './messages.ts';
import { setPane, setRoot } from './panes.ts';
import type { Session } from './session.ts';
import { folderSource } from './sources/files.ts';
import { checkHierarchy, DEFAULT_HIERARCHY, HIERARCHIES, type Hierarchy } from './sources/hierarchy.ts';
import { leadsTo, librarySource } from './sources/library.ts';
import { findAll } from './sources/lookup.ts';
import type { Pane } from './state.ts';
import { type Track, titleOf } from './track.ts';

/** The Library and Files screens. Neither reads anything before it is shown. */
export class Browsers {
  readonly #session: Session;
  readonly #hierarchies = new Map(HIERARCHIES.map((hierarchy) => [hierarchy.name, hierarchy]));
  #current = DEFAULT_HIERARCHY;

  constructor(session: Session) {
    this.#session = session;
    setRoot(session.store, 'library', librarySource(session, this.#current));
    setRoot(session.store, 'files', folderSource(session, ''));
  }

  get hierarchies(): Hierarchy[] {
    return [...this.#hierarchies.values()];
  }

  get current(): Hierarchy {
    return this.#current;
  }

  /** Adds a hierarchy, or replaces the one of that name. Throws if its levels make no sense. */
  define(hierarchy: Hierarchy): void {
    checkHierarchy(hierarchy);
    this.#hierarchies.set(hierarchy.name, hierarchy);
    if (hierarchy.name === this.#current.name) this.use(hierarchy);
  }

  /** Leaves only the built-in hierarchies on offer. The one on screen stays there. */
  forgetDefined(): void {
    this.#hierarchies.clear();
    for (const hierarchy of HIERARCHIES) this.#hierarchies.set(hierarchy.name, hierarchy);
  }

  use(hierarchy: Hierarchy): void {
    if (hierarchy === this.#current) return;
    this.#current = hierarchy;
    setRoot(this.#session.store, 'library', librarySource(this.#session, hierarchy));
  }

  /** On Files, the folder under the cursor, else the one that the cursor is in. Elsewhere the root. */
  folderAtCursor(): string {
    const { screen, panes } = this.#session.store.getState();
    const pane = screen === 'files' ? panes.files : undefined;
    const trail = pane?.columns.slice(0, pane.depth + 1).map(cursorItem) ?? [];
    const folder = trail.findLast((item) => item?.kind === 'group' && item.type === 'folder');
    return (folder?.kind === 'group' && folder.path) || '';
  }

  /** Shows the Library with the cursor on this song. Until then its list is loading, so keys wait. */
  locate(track: Track): void {
    const { store } = this.#session;
    const { screen, panes } = store.getState();
    const hierarchy = this.#current.levels.includes('recent') ? DEFAULT_HIERARCHY : this.#current;
    const wanted = (): boolean => store.getState().panes.library?.columns[0]?.source === waiting;
    const waiting: Source = {
      ...fixedSource('locate', `Finding "${titleOf(track)}"…`, []),
      load: async () => {
        try {
          const pane = await this.#paneAt(hierarchy, track);
          if (!wanted()) return [];
          this.#current = hierarchy;
          setPane(store, 'library', pane);
        } catch (error) {
          if (store.getState().screen === 'library') store.setState({ screen });
          if (wanted() && panes.library) setPane(store, 'library', panes.library);
          complain(store, error);
        }
        return [];
      },
    };
    setRoot(store, 'library', waiting);
    store.setState({ screen: 'library', overlay: undefined });
  }

  async #paneAt(hierarchy: Hierarchy, wanted: Track): Promise<Pane> {
    const absent = new Error(`"${titleOf(wanted)}" is not in the library`);
    const [song] = await findAll(this.#session, Filter.eq('file', wanted.file));
    if (!song) throw absent;
    const columns: List[] = [];
    let source: Source | undefined = librarySource(this.#session, hierarchy);
    while (source) {
      const list: List = newList(source, await source.load(new AbortController().signal));
      const index = list.items.findIndex((row) => leadsTo(row, song.track));
      const item = list.items[index];
      if (!item) throw absent;
      columns.push(withCursor(list, index));
      source = item.kind === 'group' ? item.contents : undefined;
    }
    return { columns, depth: columns.length - 1 };
  }
}
