import type { GroupItem, Item, Source } from '../items.ts';
import { playlistSongs, type Server } from './lookup.ts';

export function playlistSource(server: Server, name: string): Source {
  return {
    id: `playlist:${name}`,
    title: name,
    empty: 'This playlist is empty.',
    watches: ['stored_playlist', 'database'],
    load: () => playlistSongs(server, name),
  };
}

export function playlistsSource(server: Server): Source {
  return {
    id: 'playlists',
    title: 'Playlists',
    empty: 'No playlists yet. {save} on the Queue screen saves one.',
    watches: ['stored_playlist'],
    async load(): Promise<Item[]> {
      const names = (await server.mpd.listPlaylists()).map(({ name }) => name).sort();
      return names.map(
        (name): GroupItem => ({
          kind: 'group',
          type: 'playlist',
          key: name,
          label: name,
          path: name,
          contents: playlistSource(server, name),
        }),
      );
    },
  };
}
