import { AckCode, commands, type MpdCommands } from '../../mpd/index.ts';
import { isAck } from '../messages.ts';
import { without } from '../queue/change.ts';
import type { Entry } from '../queue/entry.ts';
import { difference, placements } from '../queue/plan.ts';

/** MPD rewrites the whole file for each move or delete; past this many, writing a new one is quicker. */
const MOST_STEPS = 50;
const ADDS_IN_FLIGHT = 2000;

/** Returns the entries that MPD took: it refuses songs that have left the library. */
async function appendTo(mpd: MpdCommands, name: string, entries: readonly Entry[]): Promise<Entry[]> {
  const taken: Entry[] = [];
  const add = (entry: Entry): Promise<unknown> =>
    mpd.playlistAdd(name, entry.track.file).then(
      () => taken.push(entry),
      (error) => isAck(error, AckCode.NotFound) || Promise.reject(error),
    );
  for (let start = 0; start < entries.length; start += ADDS_IN_FLIGHT) {
    await Promise.all(entries.slice(start, start + ADDS_IN_FLIGHT).map(add));
  }
  return taken;
}

export async function createPlaylist(
  mpd: MpdCommands,
  name: string,
  entries: readonly Entry[],
): Promise<Entry[]> {
  const taken = await appendTo(mpd, name, entries);
  // Saving the queue is the only way to make a playlist without naming a song.
  if (taken.length === 0) await mpd.batch([commands.save(name), commands.playlistClear(name)]);
  return taken;
}

/** Has `write` make the new version under a spare name, and only then gives up the old one. */
export async function overwrite<T>(
  mpd: MpdCommands,
  name: string,
  write: (spare: string) => Promise<T>,
): Promise<T> {
  const spare = `tacet-new-${Date.now().toString(36)}-${process.pid}`;
  const result = await write(spare).catch(async (error: unknown) => {
    await mpd.rm(spare).catch(() => undefined);
    throw error;
  });
  await mpd.batch([commands.rm(name), commands.rename(spare, name)]);
  return result;
}

/** Turns the stored playlist `from` into `to`, and returns what it then holds. */
export async function rewritePlaylist(
  mpd: MpdCommands,
  name: string,
  from: readonly Entry[],
  to: readonly Entry[],
): Promise<readonly Entry[]> {
  const { removed, added, moved } = difference(from, to);
  const atEnd = added.length === 0 || to.at(-added.length) === added[0];
  const steps = removed.length + moved.size + (atEnd ? 0 : added.length);
  // A new file could not list the missing songs again.
  if (steps > MOST_STEPS && !without(to, added).some((entry) => entry.missing)) {
    return overwrite(mpd, name, (spare) => createPlaylist(mpd, spare, to));
  }
  const gone = new Set(removed);
  const deletes = from.flatMap((entry, position) =>
    gone.has(entry) ? [commands.playlistDelete(name, position)] : [],
  );
  if (deletes.length > 0) await mpd.batch(deletes.reverse());
  const taken = await appendTo(mpd, name, added);
  const result = without(to, without(added, taken));
  const moves = placements(difference([...without(from, removed), ...taken], result)).flatMap((step) =>
    step.type === 'move' && step.from !== step.to ? [commands.playlistMove(name, step.from, step.to)] : [],
  );
  if (moves.length > 0) await mpd.batch(moves);
  return result;
}
