import type { Backend } from '../backend/backend.ts';
import type { GroupItem, Item, Source } from '../model/items.ts';
import { baseName, PLAYLIST_FILE } from '../model/track.ts';

function playlistRow(backend: Backend, path: string): GroupItem {
  const label = baseName(path);
  return {
    kind: 'group',
    type: 'playlist-file',
    key: `playlist:${path}`,
    label,
    detail: /\.cue$/i.test(path) || !PLAYLIST_FILE.test(path) ? 'cue sheet' : 'playlist',
    path,
    contents: {
      id: `playlist-file:${path}`,
      title: label,
      empty: 'This file lists no songs.',
      watches: ['database'],
      load: () => backend.library.playlistSongs(path),
    },
  };
}

async function folderRows(backend: Backend, path: string, signal: AbortSignal): Promise<Item[]> {
  const { folders, songs, playlists } = await backend.library.readFolder(path, signal);
  const sheets = new Set(playlists);
  // MPD lists a cue sheet as a folder too, and only the tracks in that have URIs of their own.
  const folderRow = (folder: string): GroupItem => {
    const contents = folderSource(backend, folder);
    const row = { kind: 'group', key: `folder:${folder}`, path: folder } as const;
    return sheets.delete(folder)
      ? { ...playlistRow(backend, folder), ...row, contents: { ...contents, view: 'tracks' } }
      : { ...row, type: 'folder', label: `${baseName(folder)}/`, contents };
  };
  return [...folders.map(folderRow), ...songs, ...[...sheets].map((name) => playlistRow(backend, name))];
}

export function folderSource(backend: Backend, path: string): Source {
  return {
    id: `files:${path}`,
    title: path ? baseName(path) : 'Music folder',
    empty: path ? 'This folder holds no music.' : 'MPD knows no files yet. {update} scans the music folder.',
    watches: ['database'],
    view: 'files',
    load: (signal) => folderRows(backend, path, signal),
    songs: () => backend.library.songsBelow(path),
  };
}
