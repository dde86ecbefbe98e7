import { unescape as percentDecoded } from 'node:querystring';
import type { LibraryAccess } from '../../backend/backend.ts';
import type { PlaylistItem } from '../../formats/playlists/playlist-item.ts';
import type { SongItem } from '../../model/items.ts';
import { NO_MATCH, PathIndex, type PathMatch } from '../../model/paths/path-index.ts';
import { bareTrack, isStream, type Track } from '../../model/track.ts';
import { digits } from '../../text/wording.ts';

export interface Unmatched {
  readonly location: string;
  readonly line: number;
  readonly reason: string;
}

export interface Matches {
  /** In the playlist's order, repeats included. */
  readonly songs: SongItem[];
  readonly unmatched: Unmatched[];
  /** The playlist's encoding, if that is a guess. */
  readonly guessed?: string;
}

const MOST_RIVALS_NAMED = 3;
/** Enough entries to tell a playlist's encoding by. */
const MOST_WITNESSES = 200;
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

/** The names of the folders on the items' paths, in upper case. */
export function folderNamesIn(items: readonly PlaylistItem[]): Set<string> {
  return new Set(items.flatMap(readings).flatMap((path) => path.toUpperCase().split(/[/\\]/).slice(0, -1)));
}

/** Every song, with its path in the music folder. */
type ReadPaths = LibraryAccess['paths'];

type Library = PathIndex<Track> | undefined;

function lookUp(library: Library, item: PlaylistItem): PathMatch<Track> {
  if (!library || isUrl(item.location)) return NO_MATCH;
  const isBare = !/[/\\]/.test(item.location);
  return readings(item)
    .map((path) => library.find(path, isBare))
    .reduce((best, match) => (match.depth > best.depth ? match : best));
}

function readAs(item: PlaylistItem, encoding: string | undefined): PlaylistItem {
  return item.guess && encoding ? { ...item, ...item.guess.readAs(encoding) } : item;
}

/** The encodings that the items may be in: first those in which the library has the most of their paths. */
function rankEncodings(library: Library, items: readonly PlaylistItem[]): string[] {
  const doubtful = items.filter(({ guess }) => guess);
  const stride = Math.ceil(doubtful.length / MOST_WITNESSES);
  const witnesses = doubtful.filter((_, index) => index % stride === 0);
  return (doubtful[0]?.guess?.encodings ?? [])
    .map((encoding) => ({
      encoding,
      found: witnesses.reduce((sum, item) => sum + lookUp(library, readAs(item, encoding)).depth, 0),
    }))
    .sort((one, other) => other.found - one.found)
    .map(({ encoding }) => encoding);
}

/** A list that grew on several machines may have lines in another encoding than the rest. */
function lookUpInAny(library: Library, item: PlaylistItem, encodings: readonly string[]): PathMatch<Track> {
  if (!item.guess) return lookUp(library, item);
  for (const encoding of encodings) {
    const match = lookUp(library, readAs(item, encoding));
    if (match.depth > 0) return match;
  }
  return NO_MATCH;
}

function ambiguity({ entries }: PathMatch<Track>): string {
  const named = entries.slice(0, MOST_RIVALS_NAMED).map(({ value }) => `"${value.file}"`);
  const others = entries.length - named.length;
  return `could be ${[...named, ...(others > 0 ? [`${digits(others)} more`] : [])].join(' or ')}`;
}

/** URLs pass as streams. A path stands for the library's song with which it shares the longest ending. */
export async function matchInLibrary(readPaths: ReadPaths, items: readonly PlaylistItem[]): Promise<Matches> {
  const library = items.every(({ location }) => isUrl(location))
    ? undefined
    : new PathIndex(await readPaths());
  const encodings = rankEncodings(library, items);
  const [guessed] = encodings;
  const { songs, unmatched }: Matches = { songs: [], unmatched: [] };
  for (const item of items) {
    const { location, line, title } = readAs(item, guessed);
    const match = lookUpInAny(library, item, encodings);
    const track = isUrl(location) ? { ...bareTrack(location), title } : match.entries[0]?.value;
    if (!track) unmatched.push({ location, line, reason: 'not in the library' });
    else if (match.entries.length > 1) unmatched.push({ location, line, reason: ambiguity(match) });
    else songs.push({ kind: 'song', key: `${songs.length}`, track });
  }
  return { songs, unmatched, ...(guessed && { guessed }) };
}
