import { unescape as percentDecoded } from 'node:querystring';
import type { LibraryAccess } from '../backend/backend.ts';
import type { SongItem } from '../model/items.ts';
import { bareTrack, isStream, type Track } from '../model/track.ts';
import { PathIndex } from './path-index.ts';
import type { PlaylistItem } from './playlist-file.ts';

export interface Unmatched {
  readonly location: string;
  readonly line: number;
  readonly reason: string;
}

export interface Matches {
  /** In the playlist's order, repeats included. */
  readonly songs: SongItem[];
  readonly unmatched: Unmatched[];
}

const ABSOLUTE = /^([/\\]|[a-z]:[/\\])/i;
const FILE_URI = /^(file:(?=[/\\])|local:track:)/i;

/** `C://Music` is a drive, not a scheme. */
function isUrl(location: string): boolean {
  return isStream(location) && !ABSOLUTE.test(location);
}

/** The paths that an entry may mean, the likelier first: some players encode plain paths, some no URIs. */
function readings({ location, folder }: PlaylistItem): string[] {
  const path = location.replace(FILE_URI, '');
  const isUri = path !== location;
  const spellings = [...new Set(isUri ? [percentDecoded(path), path] : [path, percentDecoded(path)])];
  return isUri || !folder || ABSOLUTE.test(path) ? spellings : spellings.map((each) => `${folder}/${each}`);
}

/** Every song, with its path in the music folder. */
type ReadPaths = LibraryAccess['paths'];

async function indexLibrary(readPaths: ReadPaths): Promise<PathIndex<Track>> {
  const index = new PathIndex<Track>();
  for (const [path, track] of await readPaths()) index.add(path, track);
  return index;
}

/** URLs pass as streams. A path stands for the library's song with the longest path that it ends in. */
export async function matchInLibrary(readPaths: ReadPaths, items: readonly PlaylistItem[]): Promise<Matches> {
  const library = items.every(({ location }) => isUrl(location)) ? undefined : await indexLibrary(readPaths);
  const { songs, unmatched }: Matches = { songs: [], unmatched: [] };
  for (const item of items) {
    const { location, line, title } = item;
    const tracks = isUrl(location)
      ? [{ ...bareTrack(location), title }]
      : (library?.endingOf(readings(item)) ?? []);
    const [track, rival] = tracks;
    if (!track) unmatched.push({ location, line, reason: 'not in the library' });
    else if (rival) unmatched.push({ location, line, reason: ambiguity(tracks) });
    else songs.push({ kind: 'song', key: `${songs.length}`, track });
  }
  return { songs, unmatched };
}

function ambiguity(tracks: readonly Track[]): string {
  return `could be ${tracks.map(({ file }) => `"${file}"`).join(' or ')}`;
}
