import { isAck } from '../../backend/errors.ts';
import { AckCode, commands, type MpdCommands, type SongId } from '../../mpd/index.ts';
import type { Window } from './mirror.ts';

/** MPD 0.21 takes 47 arguments. */
const IDS_PER_COMMAND = 40;
/** Each is two lines of at most 400 bytes, which keeps a list under 16 KiB. */
const GROUPS_PER_LIST = 20;
const SONGS_PER_PAGE = 2000;

/** Songs of equal priority, as many at a time as one `prioid` takes. */
export function inPriorityGroups<T>(songs: Iterable<readonly [T, number]>): [number, T[]][] {
  const groups: [number, T[]][] = [];
  const open = new Map<number, T[]>();
  for (const [song, priority] of songs) {
    const group = open.get(priority);
    if (group && group.length < IDS_PER_COMMAND) group.push(song);
    else {
      const fresh = [song];
      open.set(priority, fresh);
      groups.push([priority, fresh]);
    }
  }
  return groups;
}

async function readPriorities(mpd: MpdCommands, { start, end }: Window): Promise<Map<SongId, number>> {
  const priorities = new Map<SongId, number>();
  for (let from = start; from < end; from += SONGS_PER_PAGE) {
    const page = await mpd.playlistInfo({ start: from, end: Math.min(end, from + SONGS_PER_PAGE) });
    for (const { id, priority } of page) if (priority > 0) priorities.set(id, priority);
  }
  return priorities;
}

async function giveAgain(mpd: MpdCommands, groups: readonly [number, SongId[]][]): Promise<void> {
  const list = groups.flatMap(([priority, ids]) => [commands.prioId(0, ids), commands.prioId(priority, ids)]);
  await mpd.batch(list).catch((error) => {
    // MPD stops at a song that has been deleted, by when those before it have lost their priority.
    const restore = isAck(error, AckCode.NotFound) && list[error.index + 1];
    return restore ? mpd.run(restore) : Promise.reject(error);
  });
}

/**
 * With random on, stopping or going back leaves songs that have a priority where MPD will not get to them
 * next. Taking the priority away and giving it back mends that. `window` holds all such songs.
 */
export async function mendRandomOrder(
  mpd: MpdCommands,
  window: Window,
  stillValid: () => boolean,
): Promise<void> {
  try {
    const priorities = await readPriorities(mpd, window);
    if (priorities.size === 0) return;
    const { random, state, songId, nextSongId } = await mpd.status();
    if (!random || songId === undefined || !stillValid()) return;
    // A song started by a seek keeps its priority, and MPD then lets no lower one move up.
    const spent = priorities.delete(songId) && state !== 'stop' ? [commands.prioId(0, songId)] : [];
    const next = (nextSongId !== undefined && priorities.get(nextSongId)) || 0;
    if (![...priorities.values()].some((priority) => priority > next)) return;
    const groups = inPriorityGroups(priorities);
    const writes: Promise<unknown>[] = [mpd.batch(spent)];
    for (let start = 0; start < groups.length; start += GROUPS_PER_LIST)
      writes.push(giveAgain(mpd, groups.slice(start, start + GROUPS_PER_LIST)));
    await Promise.all(writes);
  } catch (error) {
    // Another client has shortened the queue meanwhile.
    if (!isAck(error, AckCode.Argument) && !isAck(error, AckCode.NotFound)) throw error;
  }
}
