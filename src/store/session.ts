import type { MpdClient, MpdCommands, Subsystem } from '../mpd/index.ts';
import { Browsers } from './browsers.ts';
import type { Size } from './layout.ts';
import { LineHistory } from './line-history.ts';
import { Link } from './link.ts';
import { Loader } from './loader.ts';
import { complain, explain, isLinkError, warn } from './messages.ts';
import { Playback } from './playback.ts';
import { Playlists } from './playlists/playlists.ts';
import type { FindPlaylistFolders } from './playlists/storage.ts';
import type { Entry } from './queue/entry.ts';
import { History } from './queue/history.ts';
import { Queue } from './queue/queue.ts';
import { Ratings } from './ratings.ts';
import { followScans } from './scan-progress.ts';
import { Search } from './search/search.ts';
import { createPlayerStore, type Store } from './state.ts';
import { StopTimers } from './stop-timers.ts';
import { Tasks } from './tasks.ts';
import { KEPT_TAGS } from './track.ts';
import { UpNextKeeper } from './up-next-keeper.ts';
import { WriteReporter } from './writes/reporter.ts';
import { Writes } from './writes/writes.ts';

export interface SessionOptions {
  readonly size: Size;
  readonly stateDirectory: string;
  /** Names the server in its history folder, where its address will not do. */
  readonly serverName?: string | undefined;
  readonly findPlaylistFolders: FindPlaylistFolders;
}

export const PASSWORD_WANTED = 'MPD wants a password: set MPD_HOST to PASSWORD@HOST';

const STATUS_SUBSYSTEMS: readonly Subsystem[] = [
  'player',
  'mixer',
  'options',
  'playlist',
  'update',
  'output',
  'partition',
];

/** The store for one MPD server, and the parts that keep it true. */
export class Session {
  readonly store: Store;
  readonly client: MpdClient;
  /** Refuses commands while disconnected, and trims songs to the tags that lists use. */
  readonly mpd: MpdCommands;
  readonly tasks: Tasks;
  readonly writes: Writes;
  readonly reporter: WriteReporter;
  readonly link: Link;
  readonly playback: Playback;
  readonly queue: Queue;
  readonly history: History;
  readonly lineHistory: LineHistory;
  readonly timers: StopTimers;
  readonly upNext: UpNextKeeper;
  readonly ratings: Ratings;
  readonly playlists: Playlists;
  readonly search: Search;
  readonly browsers: Browsers;
  readonly #watchers: { subsystems: readonly Subsystem[]; react(): void }[] = [];
  readonly #loader: Loader;
  #stopScans: (() => void) | undefined;
  #headless = false;

  constructor(client: MpdClient, options: SessionOptions) {
    const store = createPlayerStore(options.size);
    this.store = store;
    this.client = client;
    this.mpd = client.with({ wait: false, tags: KEPT_TAGS });
    this.tasks = new Tasks((error) => {
      // The reads that fail along with a write add nothing to what was said of it.
      if (!isLinkError(error) || !store.getState().warnings.some(({ inDoubt }) => inDoubt))
        complain(store, error);
    });
    this.reporter = new WriteReporter(store);
    this.writes = new Writes(this.tasks, this.reporter);
    this.link = new Link(store, client, () => this.resync());
    this.playback = new Playback(store, this.mpd, this.tasks);
    this.history = new History(options.stateDirectory, () => options.serverName ?? client.address);
    this.lineHistory = new LineHistory(options.stateDirectory);
    this.queue = new Queue(store, client, this.tasks, this.writes, {
      archive: (rows) => this.#archive(rows),
    });
    this.timers = new StopTimers(this);
    this.upNext = new UpNextKeeper(this);
    this.#loader = new Loader(store, this.tasks);
    this.ratings = new Ratings(this);
    this.playlists = new Playlists({
      store,
      client,
      mpd: this.mpd,
      writes: this.writes,
      findFolders: options.findPlaylistFolders,
      archive: (name, entries) => this.#archive(entries, name),
    });
    this.search = new Search(this);
    this.browsers = new Browsers(this);
  }

  start(): void {
    this.#stopScans = followScans(this.store, this.mpd);
    this.client.on('change', (subsystems) => this.#follow(subsystems));
    this.link.start();
  }

  /** In place of `start`, for a one-shot command: connects or fails, and reads and follows nothing. */
  async startHeadless(): Promise<void> {
    this.#headless = true;
    this.reporter.advice = '; --force does it anyway';
    await this.client.connect();
    if (!this.client.supports('status')) throw new Error(PASSWORD_WANTED);
    this.link.holdOnce();
  }

  /** Calls `react` on each new connection and each change to these subsystems, before lists are read again. */
  watch(subsystems: readonly Subsystem[], react: () => void): void {
    this.#watchers.push({ subsystems, react });
  }

  /** Reads everything again, as nothing from an earlier connection or partition can be trusted. */
  resync(): void {
    void this.playback.refresh();
    void this.tasks.add(this.queue.reload());
    void this.tasks.add(this.playlists.tidy());
    for (const { react } of this.#watchers) react();
    this.#loader.invalidate();
  }

  async close(): Promise<void> {
    this.#stopScans?.();
    await this.client.close();
  }

  #archive(rows: readonly Entry[], playlist?: string): Promise<void> {
    const what = playlist === undefined ? 'queue' : 'playlist';
    return this.history.save(rows, playlist).catch((error) => {
      // Once a one-shot command has ended, the file is the only way back.
      if (this.#headless) throw new Error(`the old ${what} cannot be saved first (${explain(error)})`);
      warn(this.store, `The old ${what} was not saved: ${explain(error)}`, { inDoubt: false });
    });
  }

  #follow(subsystems: readonly Subsystem[]): void {
    if (subsystems.includes('playlist')) void this.queue.refresh();
    if (subsystems.some((name) => STATUS_SUBSYSTEMS.includes(name))) void this.playback.refresh();
    for (const watcher of this.#watchers)
      if (watcher.subsystems.some((name) => subsystems.includes(name))) watcher.react();
    this.#loader.invalidate(subsystems);
  }
}
