import { commands } from '../../../mpd/index.ts';
import { runAt, runAtEnd } from '../../../store/model/change.ts';
import { describeSongs } from '../../../store/model/edit.ts';
import { type Item, songsIn } from '../../../store/model/items.ts';
import { isArranged, isBlank } from '../../../store/model/query/terms.ts';
import { parseQuery, type Query, wantedText } from '../../../store/model/query.ts';
import type { Reply } from '../../../store/model/reply.ts';
import { wordsOf } from '../../../store/model/words.ts';
import { askCatalogue, askServerForAll, isLocal, stickersFor } from '../../../store/search/asking.ts';
import type { Results } from '../../../store/search/results.ts';
import { UsageError } from '../../../text/usage-error.ts';
import type { Context } from '../../command.ts';
import { insertion } from '../editing/songs.ts';

const NAMING_FIELDS = new Set(['any', 'Artist', 'AlbumArtist', 'Album', 'Title']);

async function resultsFor({ backend, catalogue, ratings }: Context, query: Query): Promise<Results> {
  const scores = await stickersFor(query, () => ratings.fetch());
  const atHand = isLocal(query) && (await catalogue.soon());
  if (atHand) return askCatalogue(atHand, query, scores);
  const found = await askServerForAll(backend, query, scores);
  // MPD minds accents and typos.
  const contents = found.total === 0 && isLocal(query) && (await catalogue.read());
  return contents ? askCatalogue(contents, query, scores) : found;
}

/** None for a query that names nothing, such as `genre:jazz`, or that says how many songs and in which order. */
function bestRow(query: Query, results: Results): Item | undefined {
  const naming = wantedText(query).filter(({ field }) => NAMING_FIELDS.has(field));
  if (naming.length === 0 || isArranged(query)) return undefined;
  const rows = results.rows();
  const name = naming.flatMap(({ words }) => words).join(' ');
  // Search puts a title track above its album.
  const isNamed = (row: Item): boolean => row.kind === 'group' && wordsOf(row.label).join(' ') === name;
  return (naming.every(({ field }) => field !== 'Title') && rows.find(isNamed)) || rows[0];
}

/** Plays the best artist, album or song, or else all that the query finds. */
export async function playBest(context: Context, words: string): Promise<Reply> {
  const { queue, references, playback, tasks, upNext } = context;
  const query = parseQuery(words);
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  const results = await resultsFor(context, query);
  if (results.total === 0) throw new Error(query.doubt ?? `Nothing in the library matches ${words}`);
  const best = bestRow(query, results);
  const songs = await references.playable(best ? await songsIn([best]) : results.songs());
  await queue.editable();
  const next = queue.current ? queue.rows.indexOf(queue.current) + 1 : 0;
  const { entries, changes, note } = insertion(songs, (added) =>
    next > 0 ? runAt(queue.rows, next, added) : runAtEnd(added),
  );
  const what = best?.kind === 'group' ? `the ${best.type} "${best.label}"` : describeSongs(entries);
  const write = queue.edit({ label: `added and played ${what}${note}`, changes });
  const command = queue.sent.then(() => {
    const id = entries.find((entry) => entry.id !== undefined)?.id;
    return id === undefined ? undefined : commands.playId(id);
  });
  void tasks.add(playback.control(command, { state: 'play' }));
  upNext.mend();
  return write;
}
