import type { Resume } from '../model/change.ts';
import type { Entry } from '../model/entry.ts';
import type { SongItem } from '../model/items.ts';
import type { Query } from '../model/query.ts';
import type { SongSet } from '../model/song-set.ts';
import type { Track } from '../model/track.ts';
import type { Filter, MpdClient, MpdCommands, Song, SongId, Stats, TagName } from '../mpd/index.ts';
import type { MusicFolder } from './music-folder.ts';
import type { Rewrite } from './rewrite.ts';

/** What some servers have and others lack. */
export type Feature =
  | 'priorities'
  | 'ranges'
  | 'ratings'
  | 'stream names'
  | 'station lists'
  | 'up next in random order'
  | 'single once'
  | 'consume once'
  | 'crossfade'
  | 'MixRamp'
  | 'ReplayGain'
  | 'partitions'
  | 'channels'
  | 'mounts'
  | 'statistics'
  | 'scans'
  | 'tag edits';

/** The client, without the version: what depends on that belongs in this folder. */
export type Client = Omit<MpdClient, 'atLeast' | 'version'>;

export interface Folder {
  readonly folders: readonly string[];
  readonly songs: readonly SongItem[];
  readonly playlists: readonly string[];
}

export interface LibraryAccess {
  /** `add` takes folders and plain paths, so the shell need not look them up. */
  readonly addsPaths: boolean;
  everything(): SongSet;
  findAll(filter: Filter, signal?: AbortSignal): Promise<SongItem[]>;
  /** What a path or URL stands for: a song, all below a folder, or a stream. */
  songsAt(uri: string): Promise<SongItem[]>;
  /** The songs of a stored playlist, a playlist file, a cue sheet or a playlist URL. */
  playlistSongs(name: string): Promise<SongItem[]>;
  randomSongs(wanted: number): Promise<SongItem[]>;
  /** Newest first. */
  newestSongs(): Promise<SongItem[]>;
  readFolder(path: string, signal: AbortSignal): Promise<Folder>;
  /** In the order of the tree, and without playlist files, which would repeat the songs beside them. */
  songsBelow(path: string): Promise<SongItem[]>;
  /** The songs below a folder in the server's own order, with as few tags as it can send. */
  namesBelow(path: string): Promise<SongItem[]>;
  /** With the tags that lists leave out. */
  fullSong(file: string): Promise<Song | undefined>;
  /** Every song, with its path in the music folder. */
  paths(): Promise<[path: string, track: Track][]>;
}

/** The server only narrows a search down. The rules that match and rank are tacet's. */
export interface SearchAccess {
  /** It can list every match, and the whole library. */
  readonly isComplete: boolean;
  /** One page for each request. `cutShort`: the server has more. */
  firstPages(query: Query): Promise<{ pages: Song[][]; cutShort: boolean }>;
  allPages(query: Query, signal?: AbortSignal): AsyncIterable<Song[]>;
  libraryPages(extraTags: readonly TagName[], signal?: AbortSignal): AsyncIterable<Song[]>;
}

export interface Pace {
  readonly perList: number;
  /** More than one only for requests that do no harm after an earlier one has failed. */
  readonly inFlight: number;
}

export interface QueueAccess {
  /** How much to send at a time: of slow edits, of swaps, and of single adds. */
  readonly paces: { readonly slow: Pace; readonly swaps: Pace; readonly appends: number };
  /** No other client's command runs inside a command list. */
  readonly hasAtomicLists: boolean;
  /** `plchangesposid` takes a range, and names only the rows that changed. */
  readonly reportsChanges: boolean;
  /** It leaves the login out of a stream's URL when it reports one. */
  readonly hidesLogins: boolean;
  /** Whether `addid` may be given this URI at all. */
  accepts(uri: string): boolean;
  /** The error to show for one that ended an attempt to add songs. */
  explainFailedAdd(error: unknown): unknown;
  /** Makes the song with this id current again, at its position and in its state. */
  resumeAt(mpd: MpdCommands, id: SongId, resume: Resume): Promise<void>;
  /** Seeks in the current song, a file whose length the server does not know. */
  seekUnmeasured(mpd: MpdCommands, elapsed: number): Promise<void>;
  /** Call it after the playing song has been deleted, with the one that should follow. */
  leaveDeletedSong(mpd: MpdCommands, next: () => SongId | undefined): Promise<void>;
}

export interface PlaylistAccess {
  /** The songs of a stored playlist, as the server names them. */
  files(name: string): Promise<string[]>;
  rewrite(job: Rewrite): Promise<void>;
  /** Gives the name under which it is listed afterwards. */
  rename(from: string, to: string): Promise<string>;
  /** Tells each entry its lines in the file, where those can be read, so that a copy has them too. */
  study(name: string, entries: readonly Entry[]): Promise<void>;
}

/** What differs from one kind of server to another. */
export interface Dialect {
  /** Why the feature cannot be had; undefined if it can. */
  lacks(feature: Feature): string | undefined;
  /** Labels and values for the Server screen. */
  describe(stats: Stats): [label: string, value: string][];
  readonly library: LibraryAccess;
  readonly search: SearchAccess;
  readonly queue: QueueAccess;
  readonly playlists: PlaylistAccess;
}

/** What a server can do, and the way to do it. Read the members of `Dialect` anew: a reconnect may change them. */
export interface Backend extends Dialect {
  readonly client: Client;
  /** For what all servers do alike. It refuses commands while disconnected, and trims songs to the tags of lists. */
  readonly mpd: MpdCommands;
  /** Whether an absolute path names the same file for MPD as here, which only its local socket shows. */
  sharesPaths(): boolean;
  musicFolder(): Promise<MusicFolder>;
}

/** Folders on this machine that may be the server's playlist folder, the likeliest first. */
export type FindPlaylistFolders = () => Promise<readonly string[]>;
