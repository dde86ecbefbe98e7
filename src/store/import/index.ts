export { type Matches, matchInLibrary, type Unmatched } from './match.ts';
export { type PlaylistItem, readPlaylistFile } from './playlist-file.ts';
