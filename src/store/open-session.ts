import { join } from 'node:path';
import type { Backend, FindPlaylistFolders } from '../backend/backend.ts';
import { explain } from '../backend/errors.ts';
import { openBackend } from '../backend/open-backend.ts';
import type { Entry } from '../model/entry.ts';
import type { AddressOptions, MpdClient } from '../mpd/index.ts';
import { Lazy } from '../system/lazy.ts';
import { Tasks } from '../system/tasks.ts';
import type { CacheFile } from './catalogue/cache-file.ts';
import { Catalogue } from './catalogue/catalogue.ts';
import { History } from './history/history.ts';
import { Journal } from './journal/journal.ts';
import { JOURNAL_FOLDER } from './journal/step-files.ts';
import { Partitions } from './partitions/partitions.ts';
import { Jobs, type Role } from './peers/jobs.ts';
import { Orders } from './peers/orders.ts';
import { Playlists } from './playlists/playlists.ts';
import { SmartPlaylists } from './playlists/smart/smart-playlists.ts';
import { Queue } from './queue/queue.ts';
import { UpNextKeeper } from './queue/up-next-keeper.ts';
import { References } from './references/references.ts';
import { Search } from './search/search.ts';
import { ConnectionKeeper, isOnline } from './session/connection.ts';
import { serverFolder } from './session/identity/folder-name.ts';
import type { Notifier } from './session/notifier.ts';
import { Playback } from './session/playback.ts';
import { ServerChanges } from './session/server-changes.ts';
import { ServerIdentity } from './session/server-identity.ts';
import type { StoreOf } from './session/slice.ts';
import { until } from './session/slice.ts';
import type { WriteListener } from './session/writes/writes.ts';
import { Writes } from './session/writes/writes.ts';
import type { SessionState } from './session-state.ts';
import { StickerMirror } from './stickers/mirror.ts';
import { Ratings } from './stickers/ratings.ts';
import { StickerApplier } from './stickers/sticker-applier.ts';
import type { TagEditor } from './tags/tag-editor.ts';

export interface SessionOptions {
  readonly store: StoreOf<SessionState>;
  readonly notifier: Notifier;
  readonly writeListener?: WriteListener | undefined;
  readonly stateDirectory: string;
  /** The server's name in the config, or its ssh route. Default: its address. */
  readonly serverName?: string | undefined;
  /** Names what is kept for the server, such as undo steps, given its name. Without one nothing is kept. */
  journalName?(server: string): string | undefined;
  /** Undefined while the cache is turned off. */
  cacheDirectory(): string | undefined;
  /** What the client was given, for a thread that makes its own connection. */
  readonly login?: Pick<AddressOptions, 'password' | 'timeout'> | undefined;
  readonly findPlaylistFolders: FindPlaylistFolders;
  /** The music folder on this machine, if the user or the way of starting has named it. */
  musicFolder?(): string | undefined;
  readonly isTunnelled?: boolean;
  /** That of text files which are not Unicode. */
  encoding?(): string;
  /** The config's smart playlists. */
  smartQueries?(): Readonly<Record<string, string>>;
  /** It ends with its one command, so no undo and no service is left afterwards. */
  readonly isBrief?: boolean;
  /** Default: a player. */
  readonly role?: Role;
}

/** The parts that follow one server and change it. They work without a screen, and none knows of this record. */
export interface Session {
  readonly store: StoreOf<SessionState>;
  readonly notifier: Notifier;
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly changes: ServerChanges;
  readonly connection: ConnectionKeeper;
  readonly server: ServerIdentity;
  readonly writes: Writes;
  readonly playback: Playback;
  readonly history: History;
  readonly catalogue: Catalogue;
  readonly references: References;
  readonly queue: Queue;
  readonly upNext: UpNextKeeper;
  readonly stickers: StickerMirror;
  readonly ratings: Ratings;
  readonly playlists: Playlists;
  readonly smartPlaylists: SmartPlaylists;
  readonly search: Search;
  readonly partitions: Partitions;
  readonly journal: Journal;
  readonly jobs: Jobs;
  readonly orders: Orders;
  /** Loaded on first use. */
  tagEditor(): Promise<TagEditor>;
  /** Where to keep one kind of thing for this server. It may not exist yet. Undefined for the demo. */
  folderFor(kind: string): string | undefined;
}

/** Makes each part from those before it. Nothing is sent until `connection` is started. */
export function openSession(client: MpdClient, options: SessionOptions): Session {
  const { store, notifier } = options;
  const backend = openBackend(client, options);
  const tasks = new Tasks((error) => notifier.complain(error));
  const changes = new ServerChanges();
  const connection = new ConnectionKeeper(store, client, changes, notifier);
  const writes = new Writes({
    tasks,
    notifier,
    listener: options.writeListener,
    isBrief: options.isBrief === true,
  });
  const playback = new Playback(store, backend.mpd, tasks, changes);
  const serverName = (): string => options.serverName ?? client.address;
  const server = new ServerIdentity({
    backend,
    changes,
    tasks,
    isTunnelled: options.isTunnelled,
    stateDirectory: options.stateDirectory,
    name: () => options.journalName?.(serverName()),
  });
  const serverKey = async (): Promise<string> => (await server.key()) ?? serverFolder(serverName());
  const history = new History(options.stateDirectory, serverKey);
  const catalogue = new Catalogue({
    backend,
    tasks,
    changes,
    login: () => ({
      ...options.login,
      host: client.address,
      password: connection.typedPassword ?? options.login?.password,
    }),
    cacheFile(kind): CacheFile | undefined {
      const directory = options.cacheDirectory();
      return directory === undefined
        ? undefined
        : { folder: join(directory, 'servers'), server: serverKey, kind };
    },
  });
  const references = new References({
    notifier,
    backend,
    catalogue,
    encoding: () => options.encoding?.(),
    isBrief: options.isBrief === true,
  });
  const archive = (rows: readonly Entry[], playlist?: string): Promise<void> =>
    history.save(rows, playlist).catch((error) => {
      const what = playlist === undefined ? 'queue' : 'playlist';
      if (options.isBrief) throw new Error(`the old ${what} cannot be saved first (${explain(error)})`);
      notifier.complain(`The old ${what} was not saved: ${explain(error)}`);
    });
  const { role = 'player' } = options;
  // A brief session may never read the queue.
  const whenFree = (): Promise<void> | undefined =>
    options.isBrief ? undefined : until(store, (state) => !isOnline(state) || !state.queueLoading);
  const jobs = new Jobs({ backend, tasks, changes, whenFree }, role);
  const orders = new Orders({ backend, tasks, changes, whenFree });
  const queue = new Queue({
    store,
    backend,
    catalogue,
    tasks,
    writes,
    changes,
    notifier,
    server,
    restoredFile(): string | undefined {
      const folder = server.folderFor(JOURNAL_FOLDER);
      return folder && join(folder, `restored-${encodeURIComponent(history.partition ?? '')}.json`);
    },
    // Whoever emptied the queue, or a player that watched, has saved it already.
    archive: role === 'daemon' ? async () => undefined : archive,
  });
  const upNext = new UpNextKeeper({ store, backend, tasks, playback, queue });
  const stickers = new StickerMirror({
    store,
    backend,
    tasks,
    changes,
    playback,
    isShown: role === 'player' && !options.isBrief,
    whenFree,
    onError: (error) => notifier.complain(error),
  });
  const ratings = new Ratings({ writes, stickers });
  writes.register('stickers', new StickerApplier({ store, backend, catalogue, stickers }));
  const playlists = new Playlists({
    store,
    backend,
    writes,
    server,
    archive: (name, rows) => archive(rows, name),
  });
  changes.watch([], () => void tasks.add(playlists.tidy()));
  const search = new Search({ backend, catalogue, readSticker: stickers.readTyped });
  const smartPlaylists = new SmartPlaylists({
    backend,
    writes,
    notifier,
    playlists,
    stateDirectory: options.stateDirectory,
    configured: () => options.smartQueries?.() ?? {},
    find: async (query, seed) =>
      (await import('./search/sources.ts')).songsOfQuery({ backend, catalogue, stickers }, query, seed),
  });
  const partitions = new Partitions({
    store,
    backend,
    connection,
    playback,
    writes,
    queue,
    history,
    jobs,
    orders,
  });
  const folderFor = (kind: string): string | undefined => server.folderFor(kind);
  const tags = new Lazy(
    async () => new (await import('./tags/tag-editor.ts')).TagEditor({ store, backend, catalogue, server }),
  );
  const tagEditor = (): Promise<TagEditor> => tags.get();
  writes.register('tags', {
    prepare: () => (tags.value ? undefined : tags.get().then(() => undefined)),
    // Other edits need not wait for it.
    apply: (...given) => ({ outcome: (tags.value as TagEditor).apply(...given), shown: true, held: true }),
  });
  const journal = new Journal({ writes, server, catalogue, partition: () => history.partition });

  return {
    store,
    notifier,
    backend,
    tasks,
    changes,
    connection,
    server,
    writes,
    playback,
    history,
    catalogue,
    references,
    queue,
    upNext,
    stickers,
    ratings,
    playlists,
    smartPlaylists,
    search,
    partitions,
    journal,
    jobs,
    orders,
    tagEditor,
    folderFor,
  };
}
