import type { Backend } from '../../backend/backend.ts';
import { explain, isAck, isLinkError, lacksRight } from '../../backend/errors.ts';
import type { Change } from '../../model/change.ts';
import { Entry, UNKNOWN } from '../../model/entry.ts';
import type { SongItem } from '../../model/items.ts';
import { bareTrack, isStream } from '../../model/track.ts';
import { AckCode, type Status } from '../../mpd/index.ts';
import { count } from '../../text/wording.ts';
import type { Notifier } from '../session/notifier.ts';
import { makeWrite } from '../session/writes/write.ts';
import type { Writes } from '../session/writes/writes.ts';
import type { Queue } from './queue.ts';

const IN_FLIGHT = 2000;
const NAMES_PER_REPLY = 10_000;

async function add({ mpd, lacks }: Backend, notifier: Notifier, { track }: SongItem): Promise<void> {
  const name = isStream(track.file) && (track.common.Name?.[0] ?? track.title);
  if (!name || lacks('stream names')) return mpd.add(track.file);
  await mpd.addTagId(await mpd.addId(track.file), 'Name', name).catch((error) => {
    if (isLinkError(error)) throw error;
    notifier.complain(`"${track.file}" was added without its name. ${explain(error)}`);
  });
}

/** A song that MPD refuses does not stop the rest. */
async function append(
  backend: Backend,
  notifier: Notifier,
  songs: readonly SongItem[],
  before: Promise<Status>,
): Promise<string> {
  const { mpd } = backend;
  const added = async (): Promise<string> =>
    count(Math.max(0, (await mpd.status()).queueLength - (await before).queueLength), 'song');
  for (let start = 0; start < songs.length; start += IN_FLIGHT) {
    const part = songs.slice(start, start + IN_FLIGHT);
    const [replies] = await Promise.all([
      Promise.allSettled(part.map((song) => add(backend, notifier, song))),
      before,
    ]);
    for (const [index, reply] of replies.entries()) {
      if (reply.status === 'fulfilled') continue;
      const { reason } = reply;
      const file = part[index]?.track.file;
      if (isAck(reason, AckCode.QueueFull))
        throw new Error(`Queue full: ${await added()} fitted; raise max_playlist_length in mpd.conf`);
      if (isAck(reason, AckCode.NotFound)) notifier.complain(`"${file}" is not in the library`);
      else if (/^(server|argument)$/.test(reason.kind) && !lacksRight(reason))
        notifier.complain(`"${file}" was not added. ${explain(reason)}`);
      else throw backend.queue.explainFailedAdd(reason);
    }
  }
  return `Added ${await added()}`;
}

/** The rows from a position on, with their ids and names. */
async function rowsFrom({ mpd }: Backend, position: number): Promise<Entry[]> {
  const entries: Entry[] = [];
  const { queueLength } = await mpd.status();
  for (let start = position; start < queueLength; start += NAMES_PER_REPLY)
    for (const { file, id } of await mpd
      .with({ tags: [] })
      .playlistInfo({ start, end: Math.min(queueLength, start + NAMES_PER_REPLY) }))
      entries.push(Object.assign(new Entry(bareTrack(file)), { id }));
  return entries;
}

/** Adds to the end of a queue that is not mirrored, and leaves a step by which a later process can undo that. */
export async function appendUnseen(
  {
    backend,
    notifier,
    writes,
    queue,
  }: { backend: Backend; notifier: Notifier; writes: Writes; queue: Queue },
  songs: readonly SongItem[],
): Promise<string> {
  const before = backend.mpd.status();
  const leaveStep = async (): Promise<void> => {
    const { queueLength } = await before;
    const entries = await rowsFrom(backend, queueLength);
    const changes: Change[] = [{ type: 'remove', entries }];
    const rows = new Array<Entry>(queueLength).fill(UNKNOWN).concat(entries);
    const undo = makeWrite(
      () => [{ kind: 'queue', changes, rows, areAllKnown: true }],
      queue.writeOf(changes),
    );
    if (entries.length > 0)
      writes.record({ label: `added ${count(entries.length, 'song')}`, inQueue: true }, { undo });
  };
  try {
    return await append(backend, notifier, songs, before);
  } finally {
    await leaveStep().catch((error) => isLinkError(error) || Promise.reject(error));
  }
}
