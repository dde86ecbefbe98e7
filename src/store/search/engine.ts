import { count } from '../../text/count.ts';
import type { Backend } from '../backend/backend.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import { fixedSource, type GroupItem, type Item, type SongItem, type Source } from '../model/items.ts';
import { parseQuery, type Query } from '../model/query.ts';
import { askCatalogue, askServer, askServerForAll, isLocal } from './asking.ts';
import { highlighter } from './highlight.ts';
import type { Results } from './results.ts';

export interface EngineOptions {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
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

function otherMatches(
  backend: Backend,
  query: Query,
  shown: readonly SongItem[],
  rated: ReadonlyMap<string, number>,
): GroupItem {
  const [key, label] = ['search:others', '… and all other matches'];
  const songs = async (signal?: AbortSignal): Promise<SongItem[]> => {
    const all = await askServerForAll(backend, query, rated, signal);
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

/** Answers a line from the catalogue if it can, and otherwise from the server. */
export async function answerLine(
  { backend, catalogue, ratings }: EngineOptions,
  line: string,
  typing: boolean,
): Promise<Answer> {
  const query = parseQuery(line, typing);
  if (!query.raw && query.terms.length === 0) return { rows: [] };
  const rated = query.terms.some(({ kind }) => kind === 'rating') ? await ratings() : new Map();
  const contents = isLocal(query) && (await catalogue.atHand());
  if (contents) {
    const results = askCatalogue(contents, query, rated);
    return answerOf(query, results, results.rows());
  }
  const { results, cutShort } = await askServer(backend, query, rated);
  if (!cutShort) return answerOf(query, results, results.rows());
  // Part of an artist or album must not pass for the whole, so there are only songs.
  if (!backend.search.isComplete) return answerOf(query, results, results.page(0), true);
  const shown = results.page(0).filter((row) => row.kind === 'song');
  return answerOf(query, results, [...shown, otherMatches(backend, query, shown, rated)], true);
}
