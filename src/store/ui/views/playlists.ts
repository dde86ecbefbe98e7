import type { GroupItem, Item, Source } from '../../../model/items.ts';
import type { Tasks } from '../../../system/tasks.ts';
import type { Playlists } from '../../playlists/playlists.ts';
import type { SmartPlaylist, SmartPlaylists } from '../../playlists/smart/smart-playlists.ts';
import { staled } from '../browsers.ts';
import { screenPanes } from '../layout/body.ts';
import type { List } from '../list.ts';
import { withCursorOn, withItems } from '../list.ts';
import type { Store } from '../state.ts';
import { smartKey, smartOf, smartRow, smartSource } from './smart-playlists.ts';

interface Parts {
  readonly playlists: Playlists;
  readonly smartPlaylists: SmartPlaylists;
  readonly tasks: Tasks;
}

/** The Playlists pane: the names of smart and of stored playlists, and the songs of the one under the cursor. */
export function showPlaylists(store: Store, { playlists, smartPlaylists, tasks }: Parts): void {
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
  let storedNames: readonly string[] = [];
  let smart: { signature: string; rows: GroupItem[] } = { signature: '[]', rows: [] };
  /** False if they are as they were. Their rows then stay too, so no list is read again. */
  const takeSmart = (all: readonly SmartPlaylist[]): boolean => {
    const signature = JSON.stringify(all.map((each) => [each, smartPlaylists.seedOf(each)]));
    if (signature === smart.signature) return false;
    smart = { signature, rows: all.map((each) => smartRow(smartSource(store, smartPlaylists, each))) };
    return true;
  };
  const storedRows = (): GroupItem[] =>
    storedNames.map((name) => ({
      kind: 'group',
      type: 'playlist',
      key: name,
      label: name,
      path: name,
      contents: sourceOf(name),
    }));
  const allRows = (): GroupItem[] => [...smart.rows, ...storedRows()];
  // A list that is due to be read again stays so.
  const holding = (list: List, items: readonly Item[]): List => ({
    ...withItems(list, items),
    phase: list.phase,
  });
  const relist = (subject: string | undefined): void => {
    const wasInside = store.getState().browsers.playlists?.depth === 1;
    actions.updateColumn('playlists', 0, (list) =>
      subject === undefined ? holding(list, allRows()) : withCursorOn(holding(list, allRows()), subject),
    );
    const browser = store.getState().browsers.playlists;
    // Inside a renamed playlist the cursor stays inside, where `d` cuts a song and not the playlist.
    if (browser?.columns[1] && wasInside && subject !== undefined)
      actions.setBrowser('playlists', { ...browser, depth: 1 });
  };

  actions.setRoot('playlists', {
    id: 'playlists',
    title: 'Playlists',
    empty: 'No playlists yet. Press {new-playlist} to make one, or {save} on the Queue screen.',
    watches: ['stored_playlist'],
    async load(): Promise<GroupItem[]> {
      takeSmart(await smartPlaylists.all());
      // With nothing to show, the list says why the server has none.
      storedNames = await (smart.rows.length > 0 ? smartPlaylists.storedNames() : playlists.names());
      return allRows();
    },
  });
  playlists.events.on((event) => {
    if (event.type === 'edited') {
      const { name, rows } = event.playlist;
      return actions.updateEveryList((list) => (list.source.playlist === name ? holding(list, rows) : list));
    }
    storedNames = event.names;
    relist(event.subject);
  });
  smartPlaylists.events.on(({ playlists: all, subject }) => {
    if (takeSmart(all)) relist(subject === undefined ? undefined : smartKey(subject));
  });
  // No event tells of time passing, or of what another tacet has saved.
  store.subscribe((state, previous) => {
    if (state.screen === previous.screen || !screenPanes(state).some(({ pane }) => pane === 'playlists'))
      return;
    void tasks.add(smartPlaylists.announce());
    if (smartOf(state.browsers.playlists?.columns[1]?.source))
      actions.updateColumn('playlists', 1, (list) => ({ ...list, phase: staled(list) }));
  });
}
