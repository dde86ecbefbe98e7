import { Entry } from '../../model/entry.ts';
import type { SongItem } from '../../model/items.ts';
import { isStationList, withNameInUrl } from '../../model/stations.ts';
import { isForeignPath, PLAYLIST_FILE } from '../../model/track.ts';
import { looksLikeImage } from '../library/embedded-sheets.ts';
import type { Matches } from './match-imported.ts';
import type { Resolver, ResolverOptions } from './resolver.ts';

function needsLookUp(song: SongItem): boolean {
  const { file } = song.track;
  return song.missing
    ? PLAYLIST_FILE.test(file) || isForeignPath(file)
    : isStationList(file) || looksLikeImage(song);
}

/** The one way from a path, a cue sheet, a playlist file or a station's URL to songs. Its code loads on first use. */
export class References {
  readonly #options: ResolverOptions;

  constructor(options: ResolverOptions) {
    this.#options = options;
  }

  /** Throws if it stands for no song. */
  async songsAt(reference: string): Promise<readonly SongItem[]> {
    return (await this.#resolver()).songsAt(reference);
  }

  /** For names that may be very many: a song's is not looked up, and one that stands for nothing stays as it is. */
  async songsAtEach(references: readonly string[]): Promise<readonly SongItem[]> {
    return (await this.#resolver()).songsAtEach(references);
  }

  /** Album by album. */
  async songsBelow(folder: string): Promise<readonly SongItem[]> {
    return (await this.#resolver()).songsBelow(folder);
  }

  /** A playlist file or cue sheet in the library. */
  async songsListedIn(path: string): Promise<readonly SongItem[]> {
    return (await this.#resolver()).songsListedIn(path);
  }

  /** A playlist file or cue sheet on this machine. */
  async imported(path: string, encoding?: string): Promise<Matches> {
    return (await this.#resolver()).imported(path, encoding);
  }

  /** Empty if the URL is no list of streams. */
  async streamsAt(station: SongItem): Promise<readonly SongItem[]> {
    return (await this.#resolver()).streamsAt(station);
  }

  /** What the lines of a playlist stand for. */
  async expanded(lines: readonly SongItem[]): Promise<readonly SongItem[]> {
    return (await this.#resolver()).expanded(lines);
  }

  /** The same for rows on screen, and at once unless one of them looks like a list. Songs of the queue stay as they are. */
  playable(songs: readonly SongItem[]): readonly SongItem[] | Promise<readonly SongItem[]> {
    if (songs.every((song) => song instanceof Entry && !song.line)) return songs;
    return songs.some(needsLookUp) ? this.expanded(songs) : songs.map(withNameInUrl);
  }

  async #resolver(): Promise<Resolver> {
    return new (await import('./resolver.ts')).Resolver(this.#options);
  }
}
