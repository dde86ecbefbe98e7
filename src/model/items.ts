import type { Song, Subsystem } from '../mpd/index.ts';
import { PLAYLIST_FILE, type Track, toTrack } from './track.ts';
import type { Done } from './write-result.ts';

export type PlayRange = NonNullable<Song['range']>;

/** How a song stands in a playlist file. Its copies share this, so that a paste keeps the line. */
export interface PlaylistLine {
  /** Its bytes, with the directives above it. */
  text?: string | undefined;
  /** The title that `#EXTINF` gives it. */
  name?: string | undefined;
}

export interface SongItem {
  /** This item stands for all the songs below a folder, which the shell leaves to MPD to add. */
  readonly isFolder?: boolean;
  readonly kind: 'song';
  /** Absent on queue and playlist entries, which are their own identity. */
  readonly key?: string;
  readonly track: Track;
  readonly range?: PlayRange | undefined;
  /** Listed in a playlist, but gone from the library. */
  readonly missing?: boolean | undefined;
  readonly line?: PlaylistLine | undefined;
}

/** An artist, album, folder or playlist: it opens, and can be added whole. */
export interface GroupItem {
  readonly kind: 'group';
  readonly key: string;
  readonly type:
    | 'tag'
    | 'artist'
    | 'album'
    | 'work'
    | 'folder'
    | 'playlist'
    | 'smart-playlist'
    | 'playlist-file';
  readonly label: string;
  readonly detail?: string;
  /** The folder's path or the playlist's name. */
  readonly path?: string;
  readonly contents: Source;
}

/** A line of help, of song info or of a picker. */
export interface LineItem {
  readonly kind: 'line';
  readonly key: string;
  readonly label: string;
  readonly detail?: string;
  readonly note?: string;
  readonly heading?: boolean;
  readonly choose?: () => Done;
}

export type Item = SongItem | GroupItem | LineItem;
export type ItemKey = string | Item;

/** Where a list's rows come from. */
export interface Source {
  readonly id: string;
  readonly title: string;
  /** What the list says when it has no rows. A `{command}` in it is shown as that command's key. */
  readonly empty: string;
  readonly watches: readonly Subsystem[];
  /** The stored playlist that edits to this list change. */
  readonly playlist?: string;
  /** How songs are laid out: as one album's tracks, or by file name. Default: artist, title, album. */
  readonly view?: 'tracks' | 'files';
  /** The stretches of a shown text that match the search, as start and end offsets. */
  highlight?(text: string): readonly (readonly [number, number])[];
  load(signal: AbortSignal): Promise<readonly Item[]>;
  /** All songs below, in the order shown; for sources where opening each row would be slow. */
  songs?(): Promise<readonly SongItem[]>;
}

/** A work's movements stand right below it. */
export function opens(item: Item | undefined): item is GroupItem {
  return item?.kind === 'group' && item.type !== 'work';
}

export function keyOf(item: Item): ItemKey {
  return item.key ?? item;
}

/** A line of a playlist that stands for no song. One that names a cue sheet or another list stands for its songs. */
export function isLost({ missing, track }: SongItem): boolean {
  return missing === true && !PLAYLIST_FILE.test(track.file);
}

export function songItem(track: Track): SongItem {
  return { kind: 'song', key: track.file, track };
}

export function toSongItem(song: Song): SongItem {
  return songItem(toTrack(song));
}

export function fixedSource(id: string, title: string, items: readonly Item[], empty = ''): Source {
  return { id, title, empty, watches: [], load: async () => items };
}

const NEVER_ABORTED = new AbortController().signal;

async function songsBelow(source: Source): Promise<readonly SongItem[]> {
  return source.songs ? source.songs() : songsIn(await source.load(NEVER_ABORTED));
}

export async function songsIn(items: readonly Item[]): Promise<SongItem[]> {
  const songs: SongItem[] = [];
  for (const item of items) {
    if (item.kind === 'song') songs.push(item);
    else if (item.kind === 'group') for (const song of await songsBelow(item.contents)) songs.push(song);
  }
  // A search can list a song both by itself and under its album.
  return [...new Set(songs)];
}
