import { opens, type SongItem, type Source } from '../../model/items.ts';
import type { PlacedPane, Size } from '../../model/layout/tree.ts';
import type { SetState } from '../session/slice.ts';
import type { FocusSlice } from './focus.ts';
import type { Arrangement } from './layout/body.ts';
import { listHeight } from './layout/body.ts';
import type { List } from './list.ts';
import { cursorItem, newList, scrolled, withHeaders } from './list.ts';

/** A pane's lists from left to right. The one after `depth`, if any, previews the cursor row. */
export interface Browser {
  readonly columns: readonly List[];
  readonly depth: number;
}

export interface BrowsersSlice {
  readonly size: Size;
  /** By the name of their pane. */
  readonly browsers: Readonly<Record<string, Browser | undefined>>;
  /** What was last cut or yanked. */
  readonly register: readonly SongItem[];
  /** The Search pane's line, and a remark beside it: the index is being built, or the results are cut short. */
  readonly query: string;
  readonly queryNote: string | undefined;
  /** What `find` last looked for. */
  readonly sought: string | undefined;
  readonly albumHeaders: boolean;
  resize(size: Size): void;
  setAlbumHeaders(areOn: boolean): void;
  setBrowser(name: string, browser: Browser): void;
  setRoot(name: string, source: Source): void;
  updateColumn(name: string, index: number, change: (list: List) => List): void;
  updateActive(change: (list: List) => List): void;
  updateEveryList(change: (list: List) => List): void;
  /** Moves one column in or out. False when there is none that way. */
  stepColumn(step: 1 | -1): boolean;
  setRegister(songs: readonly SongItem[]): void;
  setQuery(query: string): void;
  setSought(line: string): void;
  setQueryNote(note: string | undefined): void;
}

export type Lists = Pick<BrowsersSlice, 'browsers'> & Pick<FocusSlice, 'overlay' | 'focus'>;

export function activeList({ overlay, browsers, focus }: Lists): List | undefined {
  const browser = browsers[focus];
  return overlay ?? browser?.columns[browser.depth];
}

export function queueList({ browsers }: Pick<Lists, 'browsers'>): List | undefined {
  return browsers.queue?.columns[0];
}

export function listIn({ overlay, browsers }: Lists, { pane, column = 0 }: PlacedPane): List | undefined {
  return pane === 'overlay' ? overlay : browsers[pane]?.columns[column];
}

/** Drops columns that no longer belong to the row on their left, and previews the cursor row. */
function aligned({ columns, depth }: Browser): Browser {
  const kept = columns.slice(0, 1);
  for (let index = 0; index <= depth; index++) {
    const parent = kept[index];
    const item = parent && cursorItem(parent);
    if (!opens(item)) return { columns: kept, depth: index };
    const child = columns[index + 1];
    if (child?.source.id !== item.contents.id)
      return { columns: [...kept, newList(item.contents)], depth: index };
    kept.push(
      child.source === item.contents ? child : { ...child, source: item.contents, phase: staled(child) },
    );
  }
  return { columns: kept, depth };
}

export function staled(list: List): List['phase'] {
  return list.phase === 'ready' ? 'stale' : list.phase;
}

type Known = BrowsersSlice & FocusSlice & Arrangement;

export function createBrowsersSlice(
  size: Size,
  set: SetState<BrowsersSlice & FocusSlice>,
  get: () => Known,
): BrowsersSlice {
  const inView = (list: List, name?: string): List =>
    scrolled(withHeaders(list, get().albumHeaders), Math.max(1, listHeight(get(), name)));
  const tidied = (name: string, browser: Browser, change = (list: List): List => list): Browser =>
    aligned({ ...browser, columns: browser.columns.map((list) => inView(change(list), name)) });
  const slice: BrowsersSlice = {
    size,
    browsers: {},
    register: [],
    query: '',
    queryNote: undefined,
    sought: undefined,
    albumHeaders: false,
    setAlbumHeaders(albumHeaders): void {
      set({ albumHeaders });
      slice.updateEveryList((list) => list);
    },
    resize(size): void {
      set({ size });
      slice.updateEveryList((list) => list);
    },
    setBrowser: (name, browser) => set({ browsers: { ...get().browsers, [name]: tidied(name, browser) } }),
    setRoot: (name, source) => slice.setBrowser(name, { columns: [newList(source)], depth: 0 }),
    updateColumn(name, index, change): void {
      const browser = get().browsers[name];
      const list = browser?.columns[index];
      if (browser && list)
        slice.setBrowser(name, { ...browser, columns: browser.columns.with(index, change(list)) });
    },
    updateActive(change): void {
      const { overlay, focus, browsers } = get();
      if (overlay) set({ overlay: inView(change(overlay)) });
      else slice.updateColumn(focus, browsers[focus]?.depth ?? 0, change);
    },
    updateEveryList(change): void {
      const { browsers, overlay } = get();
      const changed = Object.entries(browsers).map(([name, browser]) => [
        name,
        browser && tidied(name, browser, change),
      ]);
      set({ browsers: Object.fromEntries(changed), overlay: overlay && inView(change(overlay)) });
    },
    stepColumn(step): boolean {
      const { overlay, focus, browsers } = get();
      const browser = browsers[focus];
      if (overlay || !browser?.columns[browser.depth + step]) return false;
      slice.setBrowser(focus, { ...browser, depth: browser.depth + step });
      return true;
    },
    setRegister: (register) => set({ register }),
    setQuery: (query) => set({ query }),
    setSought: (sought) => set({ sought }),
    setQueryNote(queryNote): void {
      if (queryNote !== get().queryNote) set({ queryNote });
    },
  };
  return slice;
}
