import { count } from '../../text/count.ts';
import type { Backend } from '../backend/backend.ts';
import { fixedSource, type GroupItem, type Item, type SongItem, type Source } from '../model/items.ts';
import { parseQuery, type Query, unindexedTags } from '../model/query.ts';
import type { Tasks } from '../session/tasks.ts';
import { highlighter } from './highlight.ts';
import { Indexer, type IndexerOptions } from './indexer.ts';
import { Results } from './results.ts';
import { askServer, askServerForAll } from './server.ts';

export interface EngineOptions {
  readonly backend: Backend;
  readonly tasks: Tasks;
  /** Rejects if the server keeps none. */
  ratings(): Promise<ReadonlyMap<string, number>>;
}

export interface Answer {
  readonly rows: readonly Item[];
  /** How many songs match. Undefined if the line asks for nothing yet. */
  readonly tally?: string;
  readonly highlight?: Source['highlight'];
}

function answerOf(
  query: Query,
  { total, forgiven }: Results,
  rows: readonly Item[],
  atLeast = false,
): Answer {
  return {
    rows,
    tally: `${atLeast ? 'at least ' : ''}${count(total, 'song')}`,
    highlight: highlighter(query, forgiven),
  };
}

/** Answers a line from the index if it can, and otherwise from the server. Loaded on first use. */
export class Engine {
  readonly indexer: Indexer;
  readonly #options: EngineOptions;

  constructor(options: EngineOptions, indexing: IndexerOptions) {
    this.#options = options;
    this.indexer = new Indexer(options.backend, options.tasks, indexing);
  }

  async answer(line: string, typing: boolean): Promise<Answer> {
    const { backend, ratings } = this.#options;
    this.indexer.ensure();
    const query = parseQuery(line, typing);
    if (!query.raw && query.terms.length === 0) return { rows: [] };
    const rated = query.terms.some(({ kind }) => kind === 'rating') ? await ratings() : new Map();
    const { matcher } = this.indexer;
    if (matcher && !query.raw && unindexedTags(query).length === 0) {
      const results = new Results(matcher.index, matcher.match(query, rated));
      return answerOf(query, results, results.rows());
    }
    const { results, cutShort } = await askServer(backend, query, rated);
    if (!cutShort) return answerOf(query, results, results.rows());
    // Part of an artist or album must not pass for the whole, so there are only songs.
    if (!backend.search.isComplete) return answerOf(query, results, results.page(0), true);
    const shown = results.page(0).filter((row) => row.kind === 'song');
    return answerOf(query, results, [...shown, this.#otherMatches(query, shown, rated)], true);
  }

  #otherMatches(query: Query, shown: readonly SongItem[], rated: ReadonlyMap<string, number>): GroupItem {
    const [key, label] = ['search:others', '… and all other matches'];
    const songs = async (signal?: AbortSignal): Promise<SongItem[]> => {
      const all = await askServerForAll(this.#options.backend, query, rated, signal);
      const files = new Set(shown.map(({ key }) => key));
      return all.songs().filter(({ key }) => !files.has(key));
    };
    return {
      kind: 'group',
      type: 'tag',
      key,
      label,
      contents: { ...fixedSource(key, label, []), load: songs },
    };
  }
}
