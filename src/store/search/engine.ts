import type { Backend } from '../../backend/backend.ts';
import { fixedSource, type GroupItem, type Item, type SongItem, type Source } from '../../model/items.ts';
import type { Stickers } from '../../model/query/fields.ts';
import { isArranged, isBlank } from '../../model/query/terms.ts';
import { parseQuery, type Query, withoutOpenEnd } from '../../model/query.ts';
import { highlighter } from '../../model/search/highlight.ts';
import type { Results } from '../../model/search/results.ts';
import { UsageError } from '../../system/usage-error.ts';
import { count } from '../../text/wording.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import {
  askCatalogue,
  askServer,
  askServerForAll,
  isLocal,
  type StickerReader,
  stickersFor,
} from './asking.ts';

export interface EngineOptions {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly readSticker: StickerReader;
}

export interface Answer {
  readonly rows: readonly Item[];
  /** How many songs match. Undefined if the line asks for nothing yet. */
  readonly tally?: string;
  /** It leaves out a last word that is still open, and so holds only while that is typed. */
  readonly isProvisional?: boolean;
  readonly highlight?: Source['highlight'];
}

function answerOf(
  query: Query,
  { total, forgiven }: Results,
  rows: readonly Item[],
  atLeast = false,
): Answer {
  if (total === 0 && !atLeast && query.doubt) throw new UsageError(query.doubt);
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
  stickers: Stickers,
): GroupItem {
  const [key, label] = ['search:others', '… and all other matches'];
  const songs = async (signal?: AbortSignal): Promise<SongItem[]> => {
    const all = await askServerForAll(backend, query, stickers, signal);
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

/** From the catalogue if it can, and otherwise from the server. */
async function answerQuery(
  { backend, catalogue, readSticker }: EngineOptions,
  query: Query,
): Promise<Answer> {
  if (isBlank(query)) return { rows: [] };
  const stickers = await stickersFor(query, readSticker);
  const whole = (results: Results): Answer => answerOf(query, results, results.rows());
  const contents = isLocal(query) && (await catalogue.atHand());
  if (contents) return whole(await askCatalogue(contents, query, stickers));
  const { results, cutShort } = await askServer(backend, query, stickers);
  if (!cutShort) return whole(results);
  if (isArranged(query) && backend.search.isComplete) {
    // The first of some matches are not the first of all.
    const read = isLocal(query) && (await catalogue.read());
    return whole(
      await (read ? askCatalogue(read, query, stickers) : askServerForAll(backend, query, stickers)),
    );
  }
  // Part of an artist or album must not pass for the whole, so there are only songs.
  if (!backend.search.isComplete) return answerOf(query, results, results.page(0), true);
  const shown = results.page(0).filter((row) => row.kind === 'song');
  return answerOf(query, results, [...shown, otherMatches(backend, query, shown, stickers)], true);
}

export async function answerLine(options: EngineOptions, line: string, typing: boolean): Promise<Answer> {
  const answer = await answerQuery(options, parseQuery(line, typing));
  const start = typing && answer.rows.length === 0 && withoutOpenEnd(line)?.trim();
  return start ? { ...(await answerQuery(options, parseQuery(start, typing))), isProvisional: true } : answer;
}
