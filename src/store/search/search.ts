import { Listeners } from '../session/listeners.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import type { Answer, Engine, EngineOptions } from './engine.ts';

/** Answers lines of the query language, and keeps its index true to the library. */
export class Search {
  /** Above this many songs the index would cost too much memory, and the server answers. */
  mostIndexed = 300_000;
  /** `progress`: `note` has changed. `index`: the same line may now get another answer. */
  readonly events = new Listeners<'progress' | 'index'>();
  readonly #options: EngineOptions;
  #loading: Promise<Engine> | undefined;
  #engine: Engine | undefined;

  constructor(options: EngineOptions, changes: ServerChanges) {
    this.#options = options;
    changes.watch(['database'], () => this.#engine?.indexer.outdate());
  }

  /** How far the index has got, or why there is none. */
  get note(): string | undefined {
    return this.#engine?.indexer.note;
  }

  /** `typing`: the line may be unfinished, which is then no mistake. */
  async answer(line: string, typing: boolean): Promise<Answer> {
    this.#loading ??= this.#start();
    return (await this.#loading).answer(line, typing);
  }

  async #start(): Promise<Engine> {
    const engine = await import('./engine.ts');
    this.#engine = new engine.Engine(this.#options, {
      mostSongs: this.mostIndexed,
      onProgress: () => this.events.emit('progress'),
      onChange: () => this.events.emit('index'),
    });
    return this.#engine;
  }
}
