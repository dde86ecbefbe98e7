import type { Runner } from '../client/runner.ts';
import type { Destination, Position, RangeInput, Uri } from '../protocol/arguments.ts';
import type { FilterInput } from '../protocol/filter.ts';
import type { SearchOptions } from '../protocol/selection.ts';
import type { Song } from '../protocol/song.ts';
import { commands } from '../protocol/table.ts';
import { asArray } from '../protocol/topics/queue.ts';
import type { TaskContext } from './context.ts';
import { entries, type PageOptions } from './paging.ts';

/** A playlist on the server. It holds only the name, so it is never out of date. */
export class StoredPlaylist {
  readonly #context: TaskContext;
  readonly #mpd: Runner;
  #name: string;

  /** @internal */
  constructor(context: TaskContext, name: string) {
    this.#context = context;
    this.#mpd = context.mpd;
    this.#name = name;
  }

  get name(): string {
    return this.#name;
  }

  async songs(): Promise<Song[]> {
    const songs: Song[] = [];
    for await (const song of this.eachSong()) songs.push(song);
    return songs;
  }

  /** Paged from MPD 0.24. Older servers send the whole playlist in one reply. */
  eachSong(options: PageOptions = {}): AsyncGenerator<Song> {
    return entries(this.#context, '0.24', (range) => commands.listPlaylistInfo(this.#name, range), options);
  }

  /** Adds in the order given, at the end or from `position`. Creates the playlist if need be. */
  async add(songs: Uri | readonly Uri[], position?: Position): Promise<void> {
    const list = asArray(songs).map((song) => commands.playlistAdd(this.#name, song, position));
    // Inserted in reverse at the same position, since a directory adds an unknown number of songs.
    await this.#mpd.batch(position === undefined ? list : list.reverse());
  }

  /** Adds what `search` finds. */
  searchAdd(filter: FilterInput, options: SearchOptions & { position?: Position } = {}): Promise<void> {
    return this.#mpd.searchAddPl(this.#name, filter, options);
  }

  move(songs: Position | RangeInput, to: Position): Promise<void> {
    return this.#mpd.playlistMove(this.#name, songs, to);
  }

  delete(songs: Position | RangeInput): Promise<void> {
    return this.#mpd.playlistDelete(this.#name, songs);
  }

  /** Once MPD has renamed the playlist, this object refers to the new name. */
  async rename(name: string): Promise<void> {
    await this.#mpd.rename(this.#name, name);
    this.#name = name;
  }

  clear(): Promise<void> {
    return this.#mpd.playlistClear(this.#name);
  }

  /** Adds it, or a part of it, to the queue. */
  load(range?: RangeInput, position?: Destination): Promise<void> {
    return this.#mpd.load(this.#name, range, position);
  }

  /** Deletes the playlist itself. */
  destroy(): Promise<void> {
    return this.#mpd.rm(this.#name);
  }
}
