import type { MpdClient, MpdCommands, Subsystem } from '../mpd/index.ts';
import type { Size } from './layout.ts';
import { LineHistory } from './line-history.ts';
import { Link } from './link.ts';
import { Loader } from './loader.ts';
import { complain, explain } from './messages.ts';
import { setRoot } from './panes.ts';
import { Playback } from './playback.ts';
import { QueueHistory } from './queue/history.ts';
import { Queue } from './queue/queue.ts';
import { followScans } from './scan-progress.ts';
import { playlistsSource } from './sources/playlists.ts';
import { searchSource } from './sources/search.ts';
import { createPlayerStore, type Store } from './state.ts';
import { StopTimers } from './stop-timers.ts';
import { Tasks } from './tasks.ts';
import { KEPT_TAGS } from './track.ts';
import { UndoStack } from './undo.ts';

export interface SessionOptions {
  readonly size: Size;
  readonly stateDirectory: string;
  /** Names the server in its history folder, where its address will not do. */
  readonly serverName?: string | undefined;
}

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
  readonly undo = new UndoStack();
  readonly link: Link;
  readonly playback: Playback;
  readonly queue: Queue;
  readonly history: QueueHistory;
  readonly lineHistory: LineHistory;
  readonly timers: StopTimers;
  readonly #loader: Loader;
  readonly #stopScans: () => void;

  constructor(client: MpdClient, options: SessionOptions) {
    const store = createPlayerStore(options.size);
    this.store = store;
    this.client = client;
    this.mpd = client.with({ wait: false, tags: KEPT_TAGS });
    this.tasks = new Tasks((error) => complain(store, error));
    this.link = new Link(store, client, () => this.resync());
    this.playback = new Playback(store, this.mpd, this.tasks);
    this.history = new QueueHistory(options.stateDirectory, () => options.serverName ?? client.address);
    this.lineHistory = new LineHistory(options.stateDirectory);
    this.queue = new Queue(store, client, this.tasks, this.undo, {
      archive: (rows) =>
        this.history
          .save(rows)
          .catch((error) => complain(store, `The old queue was not saved: ${explain(error)}`)),
    });
    this.timers = new StopTimers(this);
    this.#loader = new Loader(store, this.tasks);
    this.#stopScans = followScans(store, this.mpd);
    setRoot(store, 'playlists', playlistsSource(this));
    setRoot(store, 'search', searchSource(this.mpd, ''));
  }

  start(): void {
    this.client.on('change', (subsystems) => this.#follow(subsystems));
    this.link.start();
  }

  /** Reads everything again, as nothing from an earlier connection or partition can be trusted. */
  resync(): void {
    void this.playback.refresh();
    void this.tasks.add(this.queue.reload());
    this.#loader.invalidate();
  }

  async close(): Promise<void> {
    this.#stopScans();
    await this.client.close();
  }

  #follow(subsystems: readonly Subsystem[]): void {
    if (subsystems.includes('playlist')) void this.queue.refresh();
    if (subsystems.some((name) => STATUS_SUBSYSTEMS.includes(name))) void this.playback.refresh();
    this.#loader.invalidate(subsystems);
  }
}
