export { type Matches, matchInLibrary, type Unmatched } from './match.ts';
export { readPlaylistFile } from './playlist-file.ts';
export type { PlaylistItem } from './playlist-item.ts';
