import type { Backend } from '../../backend/backend.ts';
import type { SongIdentity } from '../../model/song-identity.ts';
import { CATALOGUE_TAGS } from '../../model/track.ts';
import type { AddressOptions } from '../../mpd/index.ts';
import { Listeners } from '../../system/listeners.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import type { CacheFile } from './cache-file.ts';
import type { Contents, Request } from './editions.ts';
import { SMALL_LIBRARY } from './sizes.ts';

export interface CatalogueOptions {
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly changes: ServerChanges;
  /** How another thread can reach the server. */
  login(): AddressOptions;
  /** Undefined while the cache is turned off. */
  cacheFile(kind: CacheFile['kind']): CacheFile | undefined;
}

/** What has been tried since the library last changed. */
interface Attempt {
  readonly abort: AbortController;
  check?: Promise<void>;
  renewal?: Promise<void>;
}

/** What we know of the library's songs. It reads nothing, and loads none of its code, before it is needed. */
export class Catalogue {
  /** Set only while it is known to equal the server. */
  contents: Contents | undefined;
  /** How far reading has got, while it goes on. */
  progress: { readonly done: number; readonly total: number } | undefined;
  /** Why the last reading failed. */
  problem: unknown;
  /** `progress`: that or `problem` has changed. `ready`: `contents` has been set. */
  readonly events = new Listeners<'progress' | 'ready'>();
  readonly cacheFile: CatalogueOptions['cacheFile'];
  readonly #options: CatalogueOptions;
  #attempt: Attempt = { abort: new AbortController() };
  /** The latest contents, on which the next can build. */
  #last: Contents | undefined;
  #isChanged = false;

  constructor(options: CatalogueOptions) {
    this.#options = options;
    this.cacheFile = options.cacheFile;
    options.changes.watch(['database', 'mount'], (subsystems) => {
      this.#isChanged ||= subsystems !== undefined;
      this.close();
      this.#attempt = { abort: new AbortController() };
    });
  }

  /** The contents, if they are in memory or on disk and still right. */
  async atHand(): Promise<Contents | undefined> {
    const attempt = this.#attempt;
    attempt.check ??= this.#run(attempt, (request) => this.#check(request));
    await attempt.check;
    return this.contents;
  }

  /** The contents, read from the server as far as need be. Undefined if it cannot list them. */
  async read(): Promise<Contents | undefined> {
    const attempt = this.#attempt;
    if (!(await this.atHand())) {
      attempt.renewal ??= this.#run(attempt, (request) => this.#renew(request));
      await attempt.renewal;
    }
    return attempt === this.#attempt ? this.contents : this.read();
  }

  /** The contents, if they are at hand or the library is so small that reading it is hardly a wait. */
  async soon(): Promise<Contents | undefined> {
    const { backend } = this.#options;
    if ((await this.atHand()) || (this.progress?.total ?? 0) > SMALL_LIBRARY) return this.contents;
    return backend.search.isComplete && (await backend.mpd.stats()).songs <= SMALL_LIBRARY
      ? this.read()
      : undefined;
  }

  /** The songs that the library has at these paths now. Streams, absolute paths and missing files are left out. */
  async identitiesAt(files: readonly string[]): Promise<Map<string, SongIdentity>> {
    const { identitiesAt } = await import('./identities.ts');
    return identitiesAt(this.#options.backend, this, files);
  }

  /** Ends any reading. */
  close(): void {
    this.#attempt.abort.abort();
    this.contents = undefined;
    this.problem = undefined;
    this.#tell(undefined);
  }

  async #run({ abort }: Attempt, step: (request: Request) => Promise<Contents | undefined>): Promise<void> {
    const { backend, tasks } = this.#options;
    const { signal } = abort;
    if (!backend.search.isComplete || signal.aborted) return;
    const mpd = backend.mpd.with({ signal, tags: CATALOGUE_TAGS });
    const work = step({ mpd, signal, file: this.cacheFile('songs'), isChanged: this.#isChanged }).then(
      (contents) => {
        if (signal.aborted || !contents) return;
        [this.contents, this.#last, this.#isChanged, this.problem] = [contents, contents, false, undefined];
        this.#tell(undefined);
        this.events.emit('ready');
      },
      (error: unknown) => {
        if (signal.aborted) return;
        this.problem = error;
        this.#tell(undefined);
      },
    );
    await tasks.add(work);
  }

  async #check(request: Request): Promise<Contents | undefined> {
    if (!this.#last && !request.file) return undefined;
    const { isCurrent, stored } = await import('./editions.ts');
    const last = this.#last ?? (await stored(request.file));
    this.#last ??= last;
    return last && (await isCurrent(last, request)) ? last : undefined;
  }

  async #renew(request: Request): Promise<Contents> {
    const { renewed } = await import('./editions.ts');
    return renewed(this.#last, request, this.#options.login(), (done, total) => {
      if (!request.signal.aborted) this.#tell({ done, total });
    });
  }

  #tell(progress: Catalogue['progress']): void {
    this.progress = progress;
    this.events.emit('progress');
  }
}
