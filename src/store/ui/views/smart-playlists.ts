import type { GroupItem, Item, SongItem, Source } from '../../../model/items.ts';
import type { Subsystem } from '../../../mpd/index.ts';
import type { SmartPlaylist, SmartPlaylists } from '../../playlists/smart/smart-playlists.ts';
import { whyNotEditable } from '../../playlists/smart/smart-playlists.ts';
import type { Store } from '../state.ts';

export interface SmartSource extends Source {
  readonly smart: SmartPlaylist;
  songs(): Promise<readonly SongItem[]>;
}

export function smartOf(source: Source | undefined): SmartPlaylist | undefined {
  return (source as Partial<SmartSource> | undefined)?.smart;
}

export function smartOfRow(item: Item | undefined): SmartPlaylist | undefined {
  return item?.kind === 'group' ? smartOf(item.contents) : undefined;
}

/** No stored playlist has a slash in its name. */
export function smartKey(name: string): string {
  return `/smart/${name}`;
}

/** Throws for a list that a smart playlist fills. */
export function refuseSmart(source: Source | undefined): void {
  const smart = smartOf(source);
  if (smart) throw new Error(whyNotEditable(smart.name));
}

export function smartSource(store: Store, smartPlaylists: SmartPlaylists, smart: SmartPlaylist): SmartSource {
  const id = `smart:${smartPlaylists.seedOf(smart)}:${smart.name}`;
  let watches: readonly Subsystem[] = ['database', 'sticker'];
  const load = async (): Promise<readonly SongItem[]> => {
    const found = await smartPlaylists.find(smart);
    watches = found.watches;
    return found.songs;
  };
  return {
    id,
    smart,
    title: `${smart.name} · ${smart.query}`,
    empty: 'No song matches this query now.',
    get watches(): readonly Subsystem[] {
      return watches;
    },
    load,
    // Time alone can change the answer, and what is added must be what is seen.
    async songs(): Promise<readonly SongItem[]> {
      const list = store.getState().browsers.playlists?.columns.find(({ source }) => source.id === id);
      return list?.phase === 'ready' && !list.problem
        ? list.items.filter((item) => item.kind === 'song')
        : load();
    },
  };
}

export function smartRow(contents: SmartSource): GroupItem {
  const { name, query } = contents.smart;
  return {
    kind: 'group',
    type: 'smart-playlist',
    key: smartKey(name),
    label: name,
    detail: `= ${query}`,
    contents,
  };
}
