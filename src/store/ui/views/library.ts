import type { Backend } from '../../../backend/backend.ts';
import { checkHierarchy, DEFAULT_HIERARCHY, HIERARCHIES, type Hierarchy } from '../../../model/hierarchy.ts';
import { fixedSource, type Source } from '../../../model/items.ts';
import { leadsTo, librarySource, type Shelf } from '../../../model/library/rows.ts';
import { type Track, titleOf } from '../../../model/track.ts';
import { Filter } from '../../../mpd/index.ts';
import { recentAlbums } from '../../catalogue/albums.ts';
import { SMALL_LIBRARY } from '../../catalogue/sizes.ts';
import { librarySongs } from '../../catalogue/song-set.ts';
import { withEmbeddedTracks } from '../../library/embedded-sheets.ts';
import { type ChartSources, chartSource } from '../../stickers/charts.ts';
import { type Browser, staled } from '../browsers.ts';
import { type List, newList, withCursor } from '../list.ts';
import type { Store } from '../state.ts';

/** The Library pane, and the ways to browse it. It reads nothing before it is shown. */
export class LibraryView {
  readonly #store: Store;
  readonly #backend: Backend;
  readonly #shelf: Shelf;
  readonly #sources: ChartSources;
  readonly #hierarchies = new Map(HIERARCHIES.map((hierarchy) => [hierarchy.name, hierarchy]));
  #current = DEFAULT_HIERARCHY;

  constructor(store: Store, sources: ChartSources) {
    const { backend, catalogue } = sources;
    this.#sources = sources;
    this.#store = store;
    this.#backend = backend;
    this.#shelf = {
      set: librarySongs(catalogue, () => backend.library.everything()),
      recent: () => recentAlbums({ backend, catalogue }),
      tracksOf: (songs) => withEmbeddedTracks(backend, songs),
    };
    // What the server has answered meanwhile goes by the tags alone.
    catalogue.events.on((event) => {
      if (event !== 'ready' || (catalogue.contents?.table.size ?? 0) <= SMALL_LIBRARY) return;
      store
        .getState()
        .updateEveryList((list) =>
          list.source.id.startsWith('library:') ? { ...list, phase: staled(list) } : list,
        );
    });
    store.getState().setRoot('library', librarySource(this.#shelf, this.#current));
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
    const { chart } = hierarchy;
    const source = chart ? chartSource(this.#sources, chart) : librarySource(this.#shelf, hierarchy);
    this.#store.getState().setRoot('library', source);
  }

  /** Shows the Library with the cursor on this song. Until then its list is loading, so keys wait. */
  locate(track: Track): void {
    const store = this.#store;
    const { screen, browsers } = store.getState();
    const isPartial = this.#current.chart || this.#current.levels.includes('recent');
    const hierarchy = isPartial ? DEFAULT_HIERARCHY : this.#current;
    const wanted = (): boolean => store.getState().browsers.library?.columns[0]?.source === waiting;
    const waiting: Source = {
      ...fixedSource('locate', `Finding "${titleOf(track)}"…`, []),
      load: async () => {
        try {
          const browser = await this.#browserAt(hierarchy, track);
          if (!wanted()) return [];
          this.#current = hierarchy;
          store.getState().setBrowser('library', browser);
        } catch (error) {
          if (store.getState().screen === 'library') store.getState().showScreen(screen);
          if (wanted() && browsers.library) store.getState().setBrowser('library', browsers.library);
          store.getState().complain(error);
        }
        return [];
      },
    };
    store.getState().setRoot('library', waiting);
    store.getState().showScreen('library');
  }

  async #browserAt(hierarchy: Hierarchy, wanted: Track): Promise<Browser> {
    const absent = new Error(`"${titleOf(wanted)}" is not in the library`);
    const [song] = await this.#backend.library.findAll(Filter.eq('file', wanted.file));
    if (!song) throw absent;
    const columns: List[] = [];
    let source: Source | undefined = librarySource(this.#shelf, hierarchy);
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
