import { count } from '../../text/count.ts';
import { fixedSource, type GroupItem, type Item, type SongItem, type Source } from '../items.ts';
import { UsageError } from '../messages.ts';
import type { Session } from '../session.ts';
import { highlighter } from './highlight.ts';
import { Indexer, type IndexerOptions } from './indexer.ts';
import { parseQuery, type Query } from './query.ts';
import { Results } from './results.ts';
import { askServer, askServerForAll, unindexedTags } from './server.ts';

export type Parts = Pick<Session, 'store' | 'client' | 'mpd' | 'tasks' | 'ratings'>;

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
  readonly #parts: Parts;

  constructor(parts: Parts, options: IndexerOptions) {
    this.#parts = parts;
    this.indexer = new Indexer(parts, parts.tasks, options);
  }

  async answer(line: string, typing: boolean): Promise<Answer> {
    const { store, client, ratings } = this.#parts;
    this.indexer.ensure();
    const query = parseQuery(line, typing);
    if (!query.raw && query.terms.length === 0) return { rows: [] };
    if (query.terms.some(({ kind }) => kind === 'rating')) {
      if (!ratings.available)
        throw new UsageError('Ratings are off: they need stickers, which this server does not offer');
      await ratings.loaded();
    }
    const rated = store.getState().ratings;
    const { matcher } = this.indexer;
    if (matcher && !query.raw && unindexedTags(query).length === 0) {
      const results = new Results(matcher.index, matcher.match(query, rated));
      return answerOf(query, results, results.rows());
    }
    const { results, cutShort } = await askServer(this.#parts, query, rated);
    if (!cutShort) return answerOf(query, results, results.rows());
    // Part of an artist or album must not pass for the whole, so there are only songs.
    if (!client.atLeast('0.21')) return answerOf(query, results, results.page(0), true);
    const shown = results.page(0).filter((row) => row.kind === 'song');
    return answerOf(query, results, [...shown, this.#otherMatches(query, shown)], true);
  }

  #otherMatches(query: Query, shown: readonly SongItem[]): GroupItem {
    const [key, label] = ['search:others', '… and all other matches'];
    const songs = async (signal?: AbortSignal): Promise<SongItem[]> => {
      const { client, mpd, store } = this.#parts;
      const all = await askServerForAll(
        { client, mpd: mpd.with({ signal }) },
        query,
        store.getState().ratings,
      );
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
