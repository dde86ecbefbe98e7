// Adds songs to the end of a queue that has not been read, so that `tacet add` costs the same at any length.

import type { Backend } from '../../backend/backend.ts';
import { explain, isAck, isLinkError, lacksRight, unlessRefused } from '../../backend/errors.ts';
import { runAtEnd } from '../../model/change.ts';
import { newEntries } from '../../model/edit.ts';
import { Entry, UNKNOWN } from '../../model/entry.ts';
import { insertedBy } from '../../model/identity.ts';
import type { SongItem } from '../../model/items.ts';
import { ListEdit } from '../../model/list-edit/list-edit.ts';
import { withoutPassword } from '../../model/stations.ts';
import { bareTrack, isStream, withFile } from '../../model/track.ts';
import { DONE, describeResult, type Reach, type WriteResult } from '../../model/write-result.ts';
import { AckCode } from '../../mpd/index.ts';
import { count, sentence } from '../../text/wording.ts';
import type { Notifier } from '../session/notifier.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import {
  type Application,
  type Attempt,
  failed,
  type Outcome,
  type QueueOperation,
} from '../session/writes/operation.ts';
import type { Writes } from '../session/writes/writes.ts';

interface Sender {
  readonly backend: Backend;
  readonly notifier: Notifier;
  readonly server: ServerIdentity;
}

const IN_FLIGHT = 2000;
const NONE_ADDED = 'no song was added';

/** Reads only the queue's last row. Should the ids never be saved, undo finds the new songs behind it. */
async function planAppend(
  { backend: { mpd }, server }: Sender,
  songs: readonly SongItem[],
): Promise<QueueOperation> {
  const [{ queueLength, queueVersion }] = await Promise.all([mpd.status(), server.identified()]);
  const rows = new Array<Entry>(queueLength).fill(UNKNOWN);
  const window = { start: queueLength - 1, end: queueLength };
  const [last] =
    (queueLength > 0 && (await unlessRefused(mpd.with({ tags: [] }).playlistInfo(window)))) || [];
  if (last) rows[queueLength - 1] = new Entry(bareTrack(last.file));
  const edit = ListEdit.plan(rows, [{ type: 'insert', runs: [runAtEnd(newEntries(songs))] }]);
  const { startedAt } = server;
  if (startedAt !== undefined) edit.stamp = { startedAt, queueVersion, newestId: undefined };
  return { kind: 'queue', edit };
}

async function add({ backend: { mpd, lacks, queue }, notifier }: Sender, entry: Entry): Promise<void> {
  const { track } = entry;
  // Mopidy hangs up on an `addid` that it cannot place, and gives a proper refusal to `add`.
  if (!queue.accepts(track.file)) return mpd.add(track.file);
  const id = await mpd.addId(track.file);
  entry.id = id;
  if (!isStream(track.file)) return;
  entry.track = withFile(track, withoutPassword(track.file));
  const name = track.common.Name?.[0] ?? track.title;
  if (!name || lacks('stream names')) return;
  await mpd.addTagId(id, 'Name', name).catch((error) => {
    if (isLinkError(error)) throw error;
    notifier.complain(`"${track.file}" was added without its name. ${explain(error)}`);
  });
}

/** A song that MPD refuses does not stop the rest. Each is named on standard error. */
async function append(sender: Sender, { edit }: QueueOperation, application: Application): Promise<Outcome> {
  const { backend, notifier } = sender;
  const entries = insertedBy(edit.changes.redo ?? []);
  const added = new Set<Entry>();
  let [reach, result]: [Reach, WriteResult] = ['nothing', DONE];
  try {
    await application.logged();
    for (let start = 0; start < entries.length && result === DONE; start += IN_FLIGHT) {
      const part = entries.slice(start, start + IN_FLIGHT);
      reach = added.size > 0 ? 'applied' : 'sent';
      const replies = await Promise.allSettled(
        part.map((entry) => add(sender, entry).then(() => added.add(entry))),
      );
      if (added.size > 0) reach = 'applied';
      for (const [index, reply] of replies.entries()) {
        if (reply.status === 'fulfilled' || result !== DONE) continue;
        const [{ reason }, file] = [reply, part[index]?.track.file];
        if (isAck(reason, AckCode.QueueFull))
          result = {
            status: 'partly',
            reason: `Queue full: ${count(added.size, 'song')} fitted; raise max_playlist_length in mpd.conf`,
          };
        else if (isAck(reason, AckCode.NotFound)) notifier.complain(`"${file}" is not in the library`);
        else if (/^(server|argument)$/.test(reason.kind) && !lacksRight(reason))
          notifier.complain(`"${file}" was not added. ${explain(reason)}`);
        else throw backend.queue.explainFailedAdd(reason);
      }
    }
  } catch (error) {
    return { result: failed(error, reach) };
  }
  const newestId = entries.findLast(({ id }) => id !== undefined)?.id;
  if (edit.noteIds(edit.stamp && { ...edit.stamp, newestId }, true)) application.amended();
  if (added.size === 0)
    return {
      result: { status: 'refused', reason: result.status === 'done' ? NONE_ADDED : result.reason },
    };
  const unreached = edit.table.entries.flatMap((entry, index) => (added.has(entry) ? [] : index));
  return { result, unreached, label: `added ${count(added.size, 'song')}` };
}

export function appendUnseen(sender: Sender, operation: QueueOperation, application: Application): Attempt {
  return { outcome: append(sender, operation, application), shown: false };
}

/** Gives what to say. */
export async function addToUnread(
  sender: Sender & { writes: Writes },
  songs: readonly SongItem[],
): Promise<string> {
  const { writes } = sender;
  const operation = await planAppend(sender, songs);
  const write = writes.perform({ label: `added ${count(songs.length, 'song')}` }, [operation]);
  const result = await write.result;
  if (result.status === 'done') return sentence(writes.latest?.label ?? '');
  if (result.reason === NONE_ADDED) return 'Added 0 songs';
  throw new Error(result.status === 'doubt' ? describeResult(write.claim, result) : result.reason);
}
