import type { Backend } from '../backend/backend.ts';
import { explain } from '../backend/errors.ts';
import type { Tasks } from '../session/tasks.ts';
import { Matcher } from './matcher.ts';
import { indexPages } from './reading.ts';

export interface IndexerOptions {
  /** Above this many songs, no index is built. */
  readonly mostSongs: number;
  onProgress(): void;
  /** The matcher has been replaced or dropped. */
  onChange(): void;
}

/** Keeps an index of the library. The old one answers until the next is whole. */
export class Indexer {
  matcher: Matcher | undefined;
  /** How far the index has got, or why there is none. */
  note: string | undefined;
  readonly #backend: Backend;
  readonly #options: IndexerOptions;
  readonly #build: () => Promise<void>;
  #current: AbortController | undefined;

  constructor(backend: Backend, tasks: Tasks, options: IndexerOptions) {
    this.#backend = backend;
    this.#options = options;
    this.#build = tasks.coalesced(() => this.#read());
  }

  outdate(): void {
    this.#current?.abort();
    this.#current = undefined;
  }

  /** Starts a build, unless one has been started since the library last changed. */
  ensure(): void {
    if (this.#current) return;
    this.#current = new AbortController();
    void this.#build();
  }

  async #read(): Promise<void> {
    const signal = this.#current?.signal;
    if (!signal) return;
    const { search, mpd } = this.#backend;
    try {
      const total = search.isComplete ? (await mpd.with({ signal }).stats()).songs : undefined;
      if (total === undefined || total > this.#options.mostSongs) {
        this.#finish(undefined, 'server search');
        return;
      }
      const index = await indexPages(search.libraryPages([], signal), (done) => {
        this.note = `indexing ${Math.min(99, Math.floor((100 * done) / Math.max(1, total)))}%`;
        this.#options.onProgress();
      });
      if (!signal.aborted) this.#finish(new Matcher(index), undefined);
    } catch (error) {
      if (!signal.aborted) this.#finish(undefined, `server search, as indexing failed: ${explain(error)}`);
    }
  }

  #finish(matcher: Matcher | undefined, note: string | undefined): void {
    const changed = matcher !== this.matcher;
    this.matcher = matcher;
    this.note = note;
    this.#options.onProgress();
    if (changed) this.#options.onChange();
  }
}
