import type { Inbox } from '../events/inbox.ts';
import { type Condition, waitFor, waitForAny } from '../events/waiting.ts';
import type { Position, Range, RangeInput, SongId, Uri } from '../protocol/arguments.ts';
import type { Command } from '../protocol/command.ts';
import { Filter, type FilterInput } from '../protocol/filter.ts';
import type { QueueSong, Song } from '../protocol/song.ts';
import { commands } from '../protocol/table.ts';
import { asArray } from '../protocol/topics/queue.ts';
import { isAtLeast } from '../protocol/version.ts';
import type { TaskContext } from '../tasks/context.ts';
import { type Cover, type CoverOptions, fetchCover } from '../tasks/cover.ts';
import { type Album, albums, type WhereFields, type WhereOptions, whereFilter } from '../tasks/lookup.ts';
import { type EachSongOptions, eachQueueSong, eachSong, type PageOptions, pages } from '../tasks/paging.ts';
import { StoredPlaylist } from '../tasks/stored-playlist.ts';
import type { Core, CoreSlot } from './core.ts';
import type { MpdEvent, MpdEvents } from './events.ts';
import { type CallOptions, Runner } from './runner.ts';

/** Every version of MPD takes this many arguments after the priority. */
const TARGETS_PER_COMMAND = 40;

/** The client's methods, with some options applied to each call. */
export class MpdCommands extends Runner {
  readonly #slot: CoreSlot;
  readonly #options: CallOptions;

  /** @internal */
  constructor(slot: CoreSlot, options: CallOptions = {}) {
    super((request) => slot.core.send(request), options);
    this.#slot = slot;
    this.#options = options;
  }

  /** A view of the same client, with these options on top of the present ones. Either signal aborts it. */
  with(options: CallOptions): MpdCommands {
    const [outer, inner] = [this.#options.signal, options.signal];
    const signal = outer && inner ? AbortSignal.any([outer, inner]) : (inner ?? outer);
    return new MpdCommands(this.#slot, { ...this.#options, ...options, signal });
  }

  /** Listens, and connects if need be. Gives the function that stops listening. */
  on<E extends keyof MpdEvents>(event: E, listener: (...args: MpdEvents[E]) => void): () => void;
  /** Listens to every event but `tick` and `channel`. */
  on(event: '*', listener: (event: MpdEvent) => void): () => void;
  on(event: keyof MpdEvents | '*', listener: (...args: never) => void): () => void {
    return this.#core.hub.on(event, listener as (value: unknown) => void, this.#options.signal);
  }

  /** These events from now on, for `for await`. With none named, the same as `on('*')`. */
  events<E extends keyof MpdEvents = keyof MpdEvents>(...types: E[]): Inbox<MpdEvent<E>> {
    return this.#core.hub.events(types, this.#options.signal);
  }

  /** Subscribes to a channel, and gives its messages. Leaving the loop unsubscribes. */
  listen(channel: string): Promise<Inbox<string>> {
    return this.#core.hub.listen(channel, this.#options.signal);
  }

  /** Gives the first of these to happen, or `timeout` after so many milliseconds. */
  waitFor<C extends Condition>(
    conditions: C | readonly C[],
    { timeout }: { timeout?: number | undefined } = {},
  ): Promise<C | 'timeout'> {
    return waitFor(this.#core.hub, asArray(conditions), timeout, this.#options.signal);
  }

  /** Like `waitFor`, but gives every condition that was met by then, in the order given. */
  waitForAny<C extends Condition>(
    conditions: C | readonly C[],
    { timeout }: { timeout?: number | undefined } = {},
  ): Promise<(C | 'timeout')[]> {
    return waitForAny(this.#core.hub, asArray(conditions), timeout, this.#options.signal);
  }

  /** Runs a command for one window after another, and gives each page that is not empty. */
  pages<T>(commandFor: (window: Range) => Command<T[]>, options: PageOptions = {}): AsyncGenerator<T[]> {
    return pages(this, commandFor, options);
  }

  /** The songs that match, or the whole database, with one page in memory at a time. */
  eachSong(filter: FilterInput = Filter.base(''), options: EachSongOptions = {}): AsyncGenerator<Song> {
    return eachSong(this.#taskContext, filter, options);
  }

  eachQueueSong(options: PageOptions = {}): AsyncGenerator<QueueSong> {
    return eachQueueSong(this.#taskContext, options);
  }

  /** Adds the songs that match every field to the queue. */
  where(fields: WhereFields, options: WhereOptions & { add: true }): Promise<void>;
  /** The songs that match every field. */
  where(fields: WhereFields, options?: WhereOptions & { add?: false | undefined }): Promise<Song[]>;
  async where(
    fields: WhereFields,
    { strict, add, sort, window }: WhereOptions & { add?: boolean | undefined } = {},
  ): Promise<unknown> {
    const filter = whereFilter(fields, strict);
    if (add) return this[strict ? 'findAdd' : 'searchAdd'](filter, { sort, window });
    return this[strict ? 'find' : 'search'](filter, { sort, window });
  }

  /** The queue entries that match every field. */
  async queueWhere(fields: WhereFields, { strict, sort, window }: WhereOptions = {}): Promise<QueueSong[]> {
    return this[strict ? 'playlistFind' : 'playlistSearch'](whereFilter(fields, strict), { sort, window });
  }

  async artists(filter?: FilterInput): Promise<string[]> {
    return (await this.list('Artist', filter)).filter(Boolean);
  }

  /** Every album, or those with a song by this artist, or with a song that matches. */
  albums(by?: string | Filter): Promise<Album[]> {
    return albums(this.#taskContext, typeof by === 'string' ? Filter.eq('Artist', by) : by);
  }

  /** The whole picture of a song, or nothing if it has none. */
  cover(uri: Uri, options: CoverOptions = {}): Promise<Cover | undefined> {
    return fetchCover(this.#taskContext, uri, options, this.#core.setup.binaryLimit === undefined);
  }

  /** Sends nothing: the playlist need not exist until something is added to it. */
  storedPlaylist(name: string): StoredPlaylist {
    return new StoredPlaylist(this.#taskContext, name);
  }

  async storedPlaylists(): Promise<StoredPlaylist[]> {
    return (await this.listPlaylists()).map(({ name }) => this.storedPlaylist(name));
  }

  /** With random on, songs of higher priority play first. */
  prio(priority: number, songs: Position | RangeInput | readonly (Position | RangeInput)[]): Promise<void> {
    return this.#inParts(asArray(songs), (part) => commands.prio(priority, part));
  }

  prioId(priority: number, ids: SongId | readonly SongId[]): Promise<void> {
    return this.#inParts(asArray(ids), (part) => commands.prioId(priority, part));
  }

  async #inParts<T>(targets: readonly T[], commandFor: (part: T[]) => Command<void>): Promise<void> {
    const parts: Command<void>[] = [];
    for (let start = 0; start < targets.length; start += TARGETS_PER_COMMAND)
      parts.push(commandFor(targets.slice(start, start + TARGETS_PER_COMMAND)));
    await this.batch(parts);
  }

  get #core(): Core {
    return this.#slot.core;
  }

  get #taskContext(): TaskContext {
    return {
      mpd: this,
      signal: this.#options.signal,
      atLeast: async (version) => {
        if (this.#core.supervisor.state !== 'connected') await this.ping();
        return isAtLeast(this.#core.supervisor.connection?.version ?? '', version);
      },
    };
  }
}
