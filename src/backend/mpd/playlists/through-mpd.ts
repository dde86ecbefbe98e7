import { without } from '../../../model/change.ts';
import type { Entry } from '../../../model/entry.ts';
import { addedIn, lists } from '../../../model/listing.ts';
import { uriWithName } from '../../../model/stations.ts';
import { titleOf } from '../../../model/track.ts';
import { LossError } from '../../../model/write-result.ts';
import { commands } from '../../../mpd/index.ts';
import { count } from '../../../text/wording.ts';
import type { Rewrite } from '../../rewrite.ts';
import type { Endpoint } from '../endpoint.ts';
import { appendEach } from './append.ts';
import { editByPosition } from './by-position.ts';
import { listFiles } from './reading.ts';
import { NOTHING_TO_LOSE, type Survey, survey } from './survey.ts';

const MAYBE_PASSWORDS = "any password in a station's URL is dropped, as MPD does not show it";

function accept({ force }: Rewrite, losses: readonly string[]): void {
  if (losses.length > 0 && !force) throw new LossError(losses);
}

function cannotAdd(entries: readonly Entry[], consequence: string): string[] {
  const [only] = entries;
  if (!only) return [];
  const what = entries.length === 1 ? `"${titleOf(only.track)}"` : count(entries.length, 'song');
  const why = entries.every(({ missing }) => missing) ? 'not in the library' : 'MPD cannot add that again';
  return [`${what} (${why}) ${consequence}`];
}

async function makeDraft(
  server: Endpoint,
  job: Rewrite,
  to: readonly Entry[],
): Promise<[string, readonly Entry[]]> {
  const { mpd } = server;
  if (job.isQueue) {
    const saved = job.draftName();
    await mpd.save(saved);
    if (lists(await listFiles(server, saved), to)) return [saved, to];
  }
  const draft = job.draftName();
  const taken = await appendEach(mpd, draft, to, job.progress);
  // Saving the queue is the only way to make a playlist without naming a song.
  if (taken.length === 0) await mpd.batch([commands.save(draft), commands.playlistClear(draft)]);
  if (!lists(await listFiles(server, draft), taken, addedIn(taken, job.from)))
    throw new Error('MPD would list other songs than were meant');
  return [draft, taken];
}

/** Writes the new version under another name and then swaps the two, which no limit or odd line can spoil. */
async function rebuild(server: Endpoint, job: Rewrite, to: readonly Entry[]): Promise<void> {
  const { name, from } = job;
  const [draft, taken] = await makeDraft(server, job, to);
  const [refused, added] = [without(to, taken), addedIn(to, from)];
  accept(
    job,
    cannotAdd(
      refused.filter((entry) => !added.has(entry) && !job.spoilt.has(entry)),
      'would leave the playlist',
    ),
  );
  for (const entry of refused) job.refuse(entry);
  job.willWrite(taken);
  await server.mpd.batch([
    ...(from ? [commands.rename(name, job.asideName())] : []),
    commands.rename(draft, name),
  ]);
  job.reached('applied');
}

/** An append keeps every line, but spoils the last if it has no newline. That song must be one to add again. */
function canAppend(
  { endsInNewline, spoilt }: Rewrite,
  from: readonly Entry[],
  to: readonly Entry[],
  found: Survey,
): boolean {
  const last = from.at(-1);
  const isSafe = endsInNewline || !last || spoilt.has(last) || !found.irreplaceable.has(last);
  return isSafe && from.every((entry, index) => entry === to[index]);
}

async function append(
  { mpd }: Endpoint,
  job: Rewrite,
  from: readonly Entry[],
  to: readonly Entry[],
): Promise<void> {
  // One song shows whether the last line was ended; the others follow once that has been seen to.
  const added = to.slice(from.length, job.endsInNewline ? undefined : from.length + 1);
  job.willWrite([...from, ...added]);
  const taken = await appendEach(mpd, job.name, added, job.progress);
  for (const entry of without(added, taken)) job.refuse(entry);
  if (taken.length === 0) return;
  job.reached('applied');
  job.appended();
}

/** Edits a playlist with MPD's commands alone, by whichever way loses least. */
export async function rewriteThroughMpd(server: Endpoint, job: Rewrite): Promise<void> {
  const { name, from, to } = job;
  const found = from ? await survey(server, name, from) : NOTHING_TO_LOSE;
  if (!found) return;
  if (from && to && canAppend(job, from, to, found)) return append(server, job, from, to);

  const isIrreplaceable = (entry: Entry): boolean => found.irreplaceable.has(entry) && !job.spoilt.has(entry);
  const removed = without(from ?? [], to ?? []);
  const kept = without(from ?? [], removed);
  const [fixed, opaque] = [kept.filter(isIrreplaceable), kept.filter((entry) => found.opaque.has(entry))];
  const renamesStations = opaque.some((entry) => uriWithName(entry) !== entry.track.file);
  const losses = [
    ...cannotAdd(removed.filter(isIrreplaceable), 'could not be put back'),
    ...found.rewriteLosses,
    ...(renamesStations ? [MAYBE_PASSWORDS] : []),
  ];
  accept(job, losses);
  if (!to) {
    job.willWrite(undefined);
    await server.mpd.rename(name, job.asideName());
    return job.reached('applied');
  }
  const needsPositions = fixed.length > 0 || opaque.some((entry) => uriWithName(entry) === entry.track.file);
  if (
    from &&
    needsPositions &&
    server.client.atLeast('0.23.3') &&
    (await editByPosition(server.mpd, job, from, to))
  )
    return;
  const dropped = [
    ...cannotAdd(fixed, 'would leave the playlist'),
    ...(opaque.length > 0 ? [MAYBE_PASSWORDS] : []),
  ];
  accept(job, dropped);
  for (const entry of fixed) job.refuse(entry);
  await rebuild(server, job, without(to, fixed));
}
