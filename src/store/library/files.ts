import type { Backend } from '../../backend/backend.ts';
import type { GroupItem, Item, SongItem, Source } from '../../model/items.ts';
import { baseName, PLAYLIST_FILE } from '../../model/track.ts';

export interface FileSources {
  readonly backend: Backend;
  readonly references: {
    songsBelow(folder: string): Promise<readonly SongItem[]>;
    songsListedIn(path: string): Promise<readonly SongItem[]>;
  };
}

function playlistRow({ references }: FileSources, path: string): GroupItem {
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
      // A list may name a song twice.
      load: async () =>
        (await references.songsListedIn(path)).map((song, index) => ({ ...song, key: `${index}` })),
    },
  };
}

async function folderRows(sources: FileSources, path: string, signal: AbortSignal): Promise<Item[]> {
  const { folders, songs, playlists } = await sources.backend.library.readFolder(path, signal);
  const sheets = new Set(playlists);
  // MPD lists a cue sheet as a folder too, and only the tracks in that have URIs of their own.
  const folderRow = (folder: string): GroupItem => {
    const contents = folderSource(sources, folder);
    const row = { kind: 'group', key: `folder:${folder}`, path: folder } as const;
    return sheets.delete(folder)
      ? { ...playlistRow(sources, folder), ...row, contents: { ...contents, view: 'tracks' } }
      : { ...row, type: 'folder', label: `${baseName(folder)}/`, contents };
  };
  // A file with a sheet inside is listed as a song and as a playlist.
  const plain = songs.filter(({ track }) => !sheets.has(track.file));
  return [...folders.map(folderRow), ...plain, ...[...sheets].map((name) => playlistRow(sources, name))];
}

export function folderSource(sources: FileSources, path: string): Source {
  return {
    id: `files:${path}`,
    title: path ? baseName(path) : 'Music folder',
    empty: path ? 'This folder holds no music.' : 'MPD knows no files yet. {update} scans the music folder.',
    watches: ['database'],
    view: 'files',
    load: (signal) => folderRows(sources, path, signal),
    songs: () => sources.references.songsBelow(path),
  };
}
