import type { GroupItem, Item, Source } from '../../model/items.ts';
import type { Playlists } from '../../playlists/playlists.ts';
import type { List } from '../list.ts';
import { withCursorOn, withItems } from '../list.ts';
import type { Store } from '../state.ts';

/** The Playlists pane: the names, and the songs of the one under the cursor. */
export function showPlaylists(store: Store, playlists: Playlists): void {
  const actions = store.getState();
  const sources = new Map<string, Source>();
  const sourceOf = (name: string): Source => {
    const source = sources.get(name) ?? {
      id: `playlist:${name}`,
      title: name,
      playlist: name,
      empty: 'This playlist is empty. Press {add-to} on any song to add it, or {paste} to paste.',
      watches: ['stored_playlist', 'database'],
      load: () => playlists.named(name).load(),
    };
    sources.set(name, source);
    return source;
  };
  const rowsOf = (names: readonly string[]): GroupItem[] =>
    names.map((name) => ({
      kind: 'group',
      type: 'playlist',
      key: name,
      label: name,
      path: name,
      contents: sourceOf(name),
    }));
  // A list that is due to be read again stays so.
  const holding = (list: List, items: readonly Item[]): List => ({
    ...withItems(list, items),
    phase: list.phase,
  });

  actions.setRoot('playlists', {
    id: 'playlists',
    title: 'Playlists',
    empty: 'No playlists yet. Press {new-playlist} to make one, or {save} on the Queue screen.',
    watches: ['stored_playlist'],
    load: () => playlists.names().then(rowsOf),
  });
  playlists.events.on((event) => {
    if (event.type === 'edited') {
      const { name, rows } = event.playlist;
      return actions.updateEveryList((list) => (list.source.playlist === name ? holding(list, rows) : list));
    }
    const wasInside = store.getState().browsers.playlists?.depth === 1;
    actions.updateColumn('playlists', 0, (list) =>
      withCursorOn(holding(list, rowsOf(event.names)), event.subject),
    );
    const browser = store.getState().browsers.playlists;
    // Inside a renamed playlist the cursor stays inside, where `d` cuts a song and not the playlist.
    if (browser?.columns[1] && wasInside) actions.setBrowser('playlists', { ...browser, depth: 1 });
  });
}
