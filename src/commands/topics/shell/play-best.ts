import { type Item, songsIn } from '../../../model/items.ts';
import { isArranged, isBlank } from '../../../model/query/terms.ts';
import { parseQuery, type Query, wantedText } from '../../../model/query.ts';
import type { Results } from '../../../model/search/results.ts';
import { wordsOf } from '../../../model/words.ts';
import type { Reply } from '../../../model/write-result.ts';
import { askThoroughly, stickersFor } from '../../../store/search/asking.ts';
import { UsageError } from '../../../system/usage-error.ts';
import type { Context } from '../../command.ts';
import { addAndPlay } from '../editing/songs.ts';

const NAMING_FIELDS = new Set(['any', 'Artist', 'AlbumArtist', 'Album', 'Title']);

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
  const { queue, references, stickers } = context;
  const query = parseQuery(words);
  if (isBlank(query)) throw new UsageError('There is nothing to search for');
  const results = await askThoroughly(context, query, await stickersFor(query, stickers.read));
  if (results.total === 0) throw new Error(query.doubt ?? `Nothing in the library matches ${words}`);
  const best = bestRow(query, results);
  const songs = await references.playable(best ? await songsIn([best]) : results.songs());
  await queue.editable();
  return addAndPlay(context, songs, best?.kind === 'group' ? `the ${best.type} "${best.label}"` : undefined);
}
