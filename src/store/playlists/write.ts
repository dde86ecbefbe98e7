import { AckCode, type Command, commands, type MpdCommands } from '../../mpd/index.ts';
import { isAck } from '../messages.ts';
import { hasScheme, isMopidy } from '../mopidy.ts';
import { without } from '../queue/change.ts';
import { type Entry, takerByFile } from '../queue/entry.ts';
import { difference, placements } from '../queue/plan.ts';
import type { Server } from '../sources/lookup.ts';

/** MPD rewrites the whole file for each move or delete; past this many, writing a new one is quicker. */
const MOST_STEPS = 50;
const ADDS_IN_FLIGHT = 2000;

/** Returns the entries that MPD took: it refuses songs that have left the library. */
async function appendTo({ client, mpd }: Server, name: string, entries: readonly Entry[]): Promise<Entry[]> {
  if (isMopidy(client)) return appendOnMopidy(mpd, name, entries);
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

/** Mopidy says OK to a song that it does not have, so what it took is read back. */
async function appendOnMopidy(mpd: MpdCommands, name: string, entries: readonly Entry[]): Promise<Entry[]> {
  if (entries.length === 0) return [];
  const read = (): Promise<string[]> =>
    mpd.listPlaylist(name).catch((error) => (isAck(error, AckCode.NotFound) ? [] : Promise.reject(error)));
  const { length } = await read();
  await Promise.all(
    entries.flatMap(({ track }) => (hasScheme(track.file) ? mpd.playlistAdd(name, track.file) : [])),
  );
  const take = takerByFile(entries);
  return (await read()).slice(length).flatMap((file) => take(file) ?? []);
}

/** Mopidy rewrites its file for each command, and a long list of them would seem like silence. */
async function sendSteps({ client, mpd }: Server, steps: readonly Command<void>[]): Promise<void> {
  const perList = isMopidy(client) ? MOST_STEPS : steps.length;
  for (let start = 0; start < steps.length; start += perList)
    await mpd.batch(steps.slice(start, start + perList));
}

async function fillNew(server: Server, name: string, entries: readonly Entry[]): Promise<Entry[]> {
  const taken = await appendTo(server, name, entries);
  // Saving the queue is the only way to make a playlist without naming a song.
  if (taken.length === 0) await server.mpd.batch([commands.save(name), commands.playlistClear(name)]);
  return taken;
}

/** Lends `write` a spare name, and leaves nothing under it if that fails. */
async function withSpare<T>(
  mpd: MpdCommands,
  write: (spare: string) => Promise<T>,
): Promise<[spare: string, result: T]> {
  const spare = `tacet-new-${Date.now().toString(36)}-${process.pid}`;
  const result = await write(spare).catch(async (error: unknown) => {
    await mpd.rm(spare).catch(() => undefined);
    throw error;
  });
  return [spare, result];
}

/** Has `write` make the new version under a spare name, and only then gives up the old one. */
async function overwrite<T>(
  mpd: MpdCommands,
  name: string,
  write: (spare: string) => Promise<T>,
): Promise<T> {
  const [spare, result] = await withSpare(mpd, write);
  await mpd.batch([commands.rm(name), commands.rename(spare, name)]);
  return result;
}

export async function createPlaylist(
  server: Server,
  name: string,
  entries: readonly Entry[],
): Promise<Entry[]> {
  if (!isMopidy(server.client)) return fillNew(server, name, entries);
  // Under a name that once belonged to another file, Mopidy would start afresh with each song.
  const [, taken] = await withSpare(server.mpd, async (spare) => {
    const filled = await fillNew(server, spare, entries);
    await server.mpd.rename(spare, name);
    return filled;
  });
  return taken;
}

/** Gives a playlist of `length` songs new contents. At every moment one version is whole. */
export async function replacePlaylist(
  server: Server,
  name: string,
  length: number,
  entries: readonly Entry[],
): Promise<Entry[]> {
  if (!isMopidy(server.client))
    return overwrite(server.mpd, name, (spare) => fillNew(server, spare, entries));
  // Mopidy ties a name to its first file, so the file has to stay.
  const taken = await appendTo(server, name, entries);
  await sendSteps(
    server,
    Array.from({ length }, () => commands.playlistDelete(name, 0)),
  );
  return taken;
}

export function saveQueueOver({ client, mpd }: Server, name: string): Promise<void> {
  return isMopidy(client) ? mpd.save(name) : overwrite(mpd, name, (spare) => mpd.save(spare));
}

/** Turns the stored playlist `from` into `to`, and returns what it then holds. */
export async function rewritePlaylist(
  server: Server,
  name: string,
  from: readonly Entry[],
  to: readonly Entry[],
): Promise<readonly Entry[]> {
  const { removed, added, moved } = difference(from, to);
  const atEnd = added.length === 0 || to.at(-added.length) === added[0];
  const steps = removed.length + moved.length + (atEnd ? 0 : added.length);
  // A new file could not list the missing songs again.
  if (steps > MOST_STEPS && !isMopidy(server.client) && !without(to, added).some((entry) => entry.missing)) {
    return replacePlaylist(server, name, from.length, to);
  }
  const gone = new Set(removed);
  const deletes = from.flatMap((entry, position) =>
    gone.has(entry) ? [commands.playlistDelete(name, position)] : [],
  );
  await sendSteps(server, deletes.reverse());
  const taken = await appendTo(server, name, added);
  const result = without(to, without(added, taken));
  const moves = placements(difference([...without(from, removed), ...taken], result)).flatMap((step) =>
    step.type === 'move' && step.from !== step.to ? [commands.playlistMove(name, step.from, step.to)] : [],
  );
  await sendSteps(server, moves);
  return result;
}
