import { explain } from '../../backend/errors.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { Completion } from './completion.ts';
import type { Answer, EngineOptions } from './engine.ts';

/** Answers lines of the query language. The first has the catalogue read. */
export class Search {
  /** `progress`: `note` has changed. `ready`: the same line may now get another answer. */
  readonly events: Catalogue['events'];
  readonly #options: EngineOptions;

  constructor(options: EngineOptions) {
    this.#options = options;
    this.events = options.catalogue.events;
  }

  /** How far the catalogue has got, or why there is none. */
  get note(): string | undefined {
    const { backend, catalogue } = this.#options;
    const { progress, problem } = catalogue;
    if (progress)
      return `indexing ${Math.min(99, Math.floor((100 * progress.done) / Math.max(1, progress.total)))}%`;
    if (problem) return `server search, as indexing failed: ${explain(problem)}`;
    return backend.search.isComplete ? undefined : 'server search';
  }

  /** The ways to finish the last word of a query: the name of a field, or its value. */
  async complete(line: string): Promise<Completion[]> {
    return (await import('./completion.ts')).completeQuery(this.#options, line);
  }

  /** `typing`: the line may be unfinished, which is then no mistake. */
  async answer(line: string, typing: boolean): Promise<Answer> {
    void this.#options.catalogue.read();
    return (await import('./engine.ts')).answerLine(this.#options, line, typing);
  }
}
