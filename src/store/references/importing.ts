export { readPlaylistFile } from '../../formats/playlists/playlist-file.ts';
export type { PlaylistItem } from '../../formats/playlists/playlist-item.ts';
export { type Matches, matchInLibrary, type Unmatched } from './match-imported.ts';
