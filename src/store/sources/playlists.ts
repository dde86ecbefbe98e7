import type { MpdCommands } from '../../mpd/index.ts';
import type { GroupItem, Item, Source } from '../items.ts';
import { toTrack } from '../track.ts';

export function playlistSource(mpd: MpdCommands, name: string): Source {
  return {
    id: `playlist:${name}`,
    title: name,
    empty: 'This playlist is empty.',
    watches: ['stored_playlist', 'database'],
    async load(): Promise<Item[]> {
      const songs = await mpd.listPlaylistInfo(name);
      return songs.map((song, index) => ({
        kind: 'song',
        key: `${index}`,
        track: toTrack(song),
        range: song.range,
      }));
    },
  };
}

export function playlistsSource(mpd: MpdCommands): Source {
  return {
    id: 'playlists',
    title: 'Playlists',
    empty: 'No playlists yet. {save} on the Queue screen saves one.',
    watches: ['stored_playlist'],
    async load(): Promise<Item[]> {
      const names = (await mpd.listPlaylists()).map(({ name }) => name).sort();
      return names.map(
        (name): GroupItem => ({
          kind: 'group',
          type: 'playlist',
          key: name,
          label: name,
          path: name,
          contents: playlistSource(mpd, name),
        }),
      );
    },
  };
}
