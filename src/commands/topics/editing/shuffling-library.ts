import { runAtEnd } from '../../../model/change.ts';
import type { Entry } from '../../../model/entry.ts';
import type { SongItem } from '../../../model/items.ts';
import { shuffled } from '../../../model/orders.ts';
import type { Reply, WriteResult } from '../../../model/write-result.ts';
import { until } from '../../../store/session/slice.ts';
import { type Command, type Context, keys } from '../../command.ts';
import { insertion, playEntries } from './songs.ts';

async function shuffledLibrary(context: Context): Promise<SongItem[]> {
  if (!(await context.catalogue.atHand())) context.actions.say('Reading the library…');
  const { wholeLibrary } = await import('../../../store/search/sources.ts');
  return shuffled(await wholeLibrary(context));
}

/** MPD does not tell how long a queue may be. The songs go in shuffled, so those that fit are a fair sample. */
function asSample(result: WriteResult, entries: readonly Entry[]): WriteResult {
  const isCutShort =
    result.status === 'partly' && !result.aside && !result.unfinished && entries.at(-1)?.id === undefined;
  return isCutShort ? { ...result, reason: `a random ${result.reason}` } : result;
}

/** Resolves when the first song can start, which may be long before the last has been sent. */
function firstSent({ store, queue }: Context, first: Entry | undefined): Promise<unknown> {
  // MPD sets no range on the playing song.
  if (!first || first.range) return queue.sent;
  let isOver = false;
  const over = queue.sent.then(() => (isOver = true));
  return Promise.race([over, until(store, () => isOver || first.id !== undefined)]);
}

async function shuffleLibrary(context: Context): Promise<Reply> {
  const { queue, references } = context;
  const songs = await references.playable(await shuffledLibrary(context));
  if (songs.length === 0) throw new Error('The library has no songs; :update scans the music folder');
  const { entries, changes, note } = insertion(songs, runAtEnd);
  const write = queue.edit({
    label: `replaced the queue with the library, shuffled${note}`,
    changes: [{ type: 'remove', entries: queue.rows }, ...changes],
    reword: (result) => asSample(result, entries),
  });
  playEntries(context, entries, firstSent(context, entries[0]));
  return write;
}

export const shuffleLibraryCommand: Command = {
  name: 'shuffle-library',
  description: 'Replace the queue with the library, shuffled, and play',
  topic: 'Queue',
  keys: keys('X'),
  needs: ['queue'],
  run: shuffleLibrary,
};
