import { type SongId, songId } from './arguments.ts';
import { type Reader, toDate, toNumber } from './readers.ts';
import { type SongTags, TagCollector } from './tag-collector.ts';
import { toTagName } from './tags.ts';

/** A part that MPD gives as `*` is absent. */
export interface AudioFormat {
  /** In hertz. For DSD, in bits a second. */
  readonly sampleRate?: number;
  readonly bits?: number | 'float' | 'dsd';
  readonly channels?: number;
  /** As MPD wrote it, such as `44100:16:2` or `dsd64:2`. */
  readonly text: string;
}

export interface Song {
  file: string;
  /** In seconds. Streams have none. */
  duration?: number;
  /** The part of the file that plays, in seconds. */
  range?: { start: number; end?: number };
  lastModified?: Date;
  added?: Date;
  format?: AudioFormat;
  tags: SongTags;
}

export interface QueueSong extends Song {
  id: SongId;
  position: number;
  priority: number;
}

export interface DirectoryEntry {
  path: string;
  lastModified?: Date;
}

export interface PlaylistEntry {
  name: string;
  lastModified?: Date;
}

export interface Listing<S extends Song = Song> {
  directories: DirectoryEntry[];
  songs: S[];
  playlists: PlaylistEntry[];
}

const DSD_BASE_RATE = 44_100;

export function toAudioFormat(text: string): AudioFormat {
  const parts = text.split(':');
  const dsd = toNumber(/^dsd(\d+):/.exec(text)?.[1]);
  const sampleRate = dsd ? dsd * DSD_BASE_RATE : toNumber(parts[0]);
  const bits = dsd || parts[1] === 'dsd' ? 'dsd' : parts[1] === 'f' ? 'float' : toNumber(parts[1]);
  const channels = toNumber(parts[dsd ? 1 : 2]);
  return { ...(sampleRate && { sampleRate }), ...(bits && { bits }), ...(channels && { channels }), text };
}

/** Reads any mix of songs, directories and playlists. This is the hot path of every large reply. */
class ListingReader<S extends Song, T> implements Reader<T> {
  readonly #listing: Listing<S> = { directories: [], songs: [], playlists: [] };
  readonly #newSong: (file: string) => S;
  readonly #pick: (listing: Listing<S>) => T;
  readonly #tags = new TagCollector();
  #song: (Song & Partial<QueueSong>) | undefined;
  #entry: DirectoryEntry | PlaylistEntry | undefined;
  #format: AudioFormat | undefined;

  constructor(newSong: (file: string) => S, pick: (listing: Listing<S>) => T) {
    this.#newSong = newSong;
    this.#pick = pick;
  }

  field(key: string, value: string): void {
    const expected = this.#tags.expected;
    const tag = key === expected ? expected : toTagName(key);
    if (tag) {
      if (this.#song) this.#tags.add(tag, value);
    } else if (key === 'file') {
      this.#endSong();
      const song = this.#newSong(value);
      this.#listing.songs.push(song);
      this.#song = song;
    } else if (key === 'directory') {
      this.#open(this.#listing.directories, { path: value });
    } else if (key === 'playlist') {
      this.#open(this.#listing.playlists, { name: value });
    } else if (key === 'Last-Modified') {
      const owner = this.#song ?? this.#entry;
      const date = toDate(value);
      if (owner && date) owner.lastModified = date;
    } else if (this.#song) {
      this.#songField(this.#song, key, value);
    }
  }

  end(): T {
    this.#endSong();
    return this.#pick(this.#listing);
  }

  #endSong(): void {
    if (this.#song) this.#song.tags = this.#tags.take();
    this.#song = undefined;
  }

  #open<E extends DirectoryEntry | PlaylistEntry>(entries: E[], entry: E): void {
    entries.push(entry);
    this.#entry = entry;
    this.#endSong();
  }

  #songField(song: Song & Partial<QueueSong>, key: string, value: string): void {
    switch (key) {
      case 'Time':
      case 'duration': {
        const duration = toNumber(value);
        if (duration && (key === 'duration' || !song.duration)) song.duration = duration;
        break;
      }
      case 'Pos':
        song.position = toNumber(value) ?? -1;
        break;
      case 'Id':
        song.id = songId(toNumber(value) ?? -1);
        break;
      case 'Prio':
        song.priority = toNumber(value) ?? 0;
        break;
      case 'Format':
        if (this.#format?.text !== value) this.#format = toAudioFormat(value);
        song.format = this.#format;
        break;
      case 'Added': {
        const added = toDate(value);
        if (added) song.added = added;
        break;
      }
      case 'Range': {
        const [start = 0, end] = value.split('-').map(toNumber);
        song.range = end === undefined ? { start } : { start, end };
        break;
      }
    }
  }
}

/** A placeholder for a song's tags until its last field has been read. */
const PENDING_TAGS: SongTags = {};

function newSong(file: string): Song {
  return { file, tags: PENDING_TAGS };
}

function newQueueSong(file: string): QueueSong {
  return { file, tags: PENDING_TAGS, id: songId(-1), position: -1, priority: 0 };
}

export function listing(): Reader<Listing> {
  return new ListingReader(newSong, (all) => all);
}

export function songs(): Reader<Song[]> {
  return new ListingReader(newSong, (all) => all.songs);
}

export function playlistEntries(): Reader<PlaylistEntry[]> {
  return new ListingReader(newSong, (all) => all.playlists);
}

export function queueSongs(): Reader<QueueSong[]> {
  return new ListingReader(newQueueSong, (all) => all.songs);
}

export function queueSong(): Reader<QueueSong | undefined> {
  return new ListingReader(newQueueSong, (all) => all.songs[0]);
}
