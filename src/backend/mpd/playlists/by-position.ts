import { without } from '../../../model/change.ts';
import type { Entry } from '../../../model/entry.ts';
import { lists } from '../../../model/listing.ts';
import { difference, placements } from '../../../model/plan.ts';
import { uriWithName } from '../../../model/stations.ts';
import { AckCode, type Command, commands, type MpdCommands } from '../../../mpd/index.ts';
import { isAck } from '../../errors.ts';
import type { Rewrite } from '../../rewrite.ts';
import { appendEach } from './append.ts';
import { isUnreadHeader } from './reading.ts';

/*
 * MPD's commands that edit by position keep songs that it could not add again, but have two traps. They read
 * only up to `max_playlist_length` songs and save what they read. And they count lines of white space and
 * indented comments, which a listing leaves out.
 */

/** MPD inserts any URI with a scheme unchecked, unless the playlist is as long as its limit. */
const MARKER = 'tacet://marker';
/** A path that no library holds. MPD checks the position first, and then finds nothing to save. */
const NO_SUCH_SONG = 'tacet/\x01';
/** MPD rewrites the file for each, and serves nobody else meanwhile. */
const STEPS_PER_LIST = 40;

/** Someone else has changed the playlist since it was read. */
class Overtaken extends Error {}

/** Stops a command list before it saves a part of the playlist, or one that is shorter than expected. */
function guard(name: string, length: number): Command<void>[] {
  return [commands.playlistAdd(name, MARKER, length), commands.playlistDelete(name, length)];
}

function listed(files: unknown): string[] {
  return (files as string[]).filter((file) => !isUnreadHeader(file));
}

async function hasLines(mpd: MpdCommands, name: string, lines: number): Promise<boolean> {
  return mpd.playlistAdd(name, NO_SUCH_SONG, lines).then(
    () => true,
    (error) =>
      isAck(error, AckCode.NotFound) || (isAck(error, AckCode.Argument) ? false : Promise.reject(error)),
  );
}

/** Deletes the lines that only the editing commands count, after which positions are those of the listing. */
async function removeUnlistedLines(mpd: MpdCommands, name: string, from: readonly Entry[]): Promise<void> {
  const listedBefore = async (position: number): Promise<number> => {
    const [add, remove] = guard(name, position) as [Command<void>, Command<void>];
    const [, files] = await mpd.batch([add, commands.listPlaylist(name), remove]);
    const songs = listed(files);
    if (
      !lists(
        songs.filter((file) => file !== MARKER),
        from,
      )
    )
      throw new Overtaken();
    return songs.indexOf(MARKER);
  };
  for (let clean = 0; await hasLines(mpd, name, from.length + 1); ) {
    // The first such line is the last position before which every line is listed.
    for (let most = from.length; clean < most; ) {
      const middle = Math.ceil((clean + most) / 2);
      if ((await listedBefore(middle)) === middle) clean = middle;
      else most = middle - 1;
    }
    if ((await listedBefore(clean + 1)) !== clean) throw new Overtaken();
    await mpd.batch([...guard(name, from.length + 1), commands.playlistDelete(name, clean)]);
  }
}

/** Runs of neighbours, the last first, so that no deletion shifts the next. */
function rangesOf(positions: readonly number[]): { start: number; end: number }[] {
  const ranges: { start: number; end: number }[] = [];
  for (const position of positions) {
    const last = ranges.at(-1);
    if (last?.end === position) last.end++;
    else ranges.push({ start: position, end: position + 1 });
  }
  return ranges.reverse();
}

/** Each list starts with a listing, which shows whether the positions still meant these songs. */
async function remove(
  mpd: MpdCommands,
  job: Rewrite,
  from: readonly Entry[],
  gone: ReadonlySet<Entry>,
): Promise<void> {
  const ranges = rangesOf(from.flatMap((entry, position) => (gone.has(entry) ? [position] : [])));
  let rows = from;
  for (let start = 0; start < ranges.length; start += STEPS_PER_LIST) {
    const part = ranges.slice(start, start + STEPS_PER_LIST);
    const deletes = part.map((range) => commands.playlistDelete(job.name, range));
    const [files] = await mpd.batch([
      commands.listPlaylist(job.name),
      ...guard(job.name, rows.length),
      ...deletes,
    ]);
    job.reached('applied');
    const positions = part.flatMap(({ start, end }) =>
      Array.from({ length: end - start }, (_, n) => start + n),
    );
    if (!lists(listed(files), rows)) {
      job.misdeleted(listed(files), positions);
      throw new Overtaken();
    }
    rows = without(
      rows,
      positions.map((position) => rows[position] as Entry),
    );
  }
}

async function edit(
  mpd: MpdCommands,
  job: Rewrite,
  from: readonly Entry[],
  to: readonly Entry[],
): Promise<void> {
  const { name } = job;
  await removeUnlistedLines(mpd, name, from);
  // A station gets its name by a second copy, which then stands for it.
  const renamed = new Set(to.filter((entry) => uriWithName(entry) !== entry.track.file));
  const { removed, added } = difference(from, to);
  const fresh = to.filter((entry) => renamed.has(entry) || added.includes(entry));
  const taken = await appendEach(mpd, name, fresh, job.progress);
  if (taken.length > 0) job.reached('applied');
  const refused = without(added, taken);
  for (const entry of refused) job.refuse(entry);
  const gone = new Set([...removed, ...taken]);
  await remove(mpd, job, [...from, ...taken.map(standIn)], gone);
  const result = without(to, refused);
  const moves = placements(
    difference([...from.filter((entry) => !gone.has(entry)), ...taken], result),
  ).flatMap((step) =>
    step.type === 'move' && step.from !== step.to ? [commands.playlistMove(name, step.from, step.to)] : [],
  );
  for (let start = 0; start < moves.length; start += STEPS_PER_LIST) {
    if (moves.length > STEPS_PER_LIST) job.progress(start, moves.length);
    await mpd.batch([...guard(name, result.length), ...moves.slice(start, start + STEPS_PER_LIST)]);
    job.reached('applied');
  }
}

/** Another entry for the same song, so that the copy at the end is not taken for the one to delete. */
function standIn(entry: Entry): Entry {
  return Object.create(entry);
}

/** False, with no song touched, if the playlist is too long for these commands. */
export async function editByPosition(
  mpd: MpdCommands,
  job: Rewrite,
  from: readonly Entry[],
  to: readonly Entry[],
): Promise<boolean> {
  const grown = from.length + without(to, from).length;
  if (!(await hasLines(mpd, job.name, from.length))) return false;
  job.willWrite(to);
  try {
    // This also ends the last line, so that nothing is appended to it.
    await mpd.batch(guard(job.name, 0));
  } catch (error) {
    if (isAck(error, AckCode.QueueFull)) return false;
    throw error;
  }
  await edit(mpd, job, from, to).catch((error) => {
    if (isAck(error, AckCode.QueueFull))
      throw new Error(`MPD cannot rearrange ${grown} songs; raise max_playlist_length in mpd.conf`);
    if (!(error instanceof Overtaken) && !isAck(error, AckCode.Argument)) throw error;
  });
  return true;
}
