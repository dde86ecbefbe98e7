// Adds songs to the end of a queue that has not been read, so that `tacet add` costs the same at any length.

import type { Backend } from '../../backend/backend.ts';
import { explain, isAck, isLinkError, lacksRight, unlessRefused } from '../../backend/errors.ts';
import { type Change, runAtEnd } from '../../model/change.ts';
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
  type QueueEnd,
  type QueueOperation,
} from '../session/writes/operation.ts';
import type { Writes } from '../session/writes/writes.ts';

interface Sender {
  readonly backend: Backend;
  readonly notifier: Notifier;
  readonly server: ServerIdentity;
}

const IN_FLIGHT = 2000;
const NAMES_PER_REPLY = 10_000;
const NONE_ADDED = 'no song was added';

function appending({ length, lastFile }: QueueEnd, entries: readonly Entry[]): [Entry[], Change[]] {
  const rows = new Array<Entry>(length).fill(UNKNOWN);
  if (lastFile !== undefined) rows[length - 1] = new Entry(bareTrack(lastFile));
  return [rows, [{ type: 'insert', runs: [runAtEnd(entries)] }]];
}

function replaceFolders(operation: QueueOperation, entries: readonly Entry[]): void {
  if (operation.unlisted) operation.edit.replan('redo', ...appending(operation.unlisted.end, entries));
  operation.unlisted = undefined;
}

/** For a step that was cut off before MPD had said which songs its folders hold. */
export async function listFolders({ library }: Backend, operation: QueueOperation): Promise<void> {
  const parts: Entry[][] = [];
  for (const entry of insertedBy(operation.edit.changes.redo ?? [])) {
    const isFolder = operation.unlisted?.folders.includes(entry.track.file);
    parts.push(isFolder ? newEntries(await library.namesBelow(entry.track.file)) : [entry]);
  }
  replaceFolders(operation, parts.flat());
}

/** MPD adds a large folder ten times as fast as its songs one by one. It keeps what fits into the queue. */
async function addFolder({ mpd }: Backend, folder: string, added: Entry[]): Promise<void> {
  const [before, refusal, after] = await Promise.all([
    mpd.status(),
    mpd.add(folder).catch((error) => error),
    mpd.status(),
  ]);
  const prefix = folder === '/' ? '' : `${folder}/`;
  for (let start = before.queueLength; start < after.queueLength; start += NAMES_PER_REPLY) {
    const window = { start, end: Math.min(after.queueLength, start + NAMES_PER_REPLY) };
    for (const { file, id } of await mpd.with({ tags: [] }).playlistInfo(window))
      if (file.startsWith(prefix)) added.push(Object.assign(new Entry(bareTrack(file)), { id }));
  }
  if (refusal) throw refusal;
}

/** Reads only the queue's last row. Should the ids never be saved, undo finds the new songs behind it. */
async function planAppend(
  { backend: { mpd }, server }: Sender,
  songs: readonly SongItem[],
): Promise<QueueOperation> {
  const [{ queueLength, queueVersion }] = await Promise.all([mpd.status(), server.identified()]);

  const window = { start: queueLength - 1, end: queueLength };
  const [last] =
    (queueLength > 0 && (await unlessRefused(mpd.with({ tags: [] }).playlistInfo(window)))) || [];
  const end = { length: queueLength, lastFile: last?.file };
  const edit = ListEdit.plan(...appending(end, newEntries(songs)));
  const folders = songs.flatMap(({ track, isFolder }) => (isFolder ? track.file : []));
  const { startedAt } = server;
  if (startedAt !== undefined) edit.stamp = { startedAt, queueVersion, newestId: undefined };
  return { kind: 'queue', edit, unlisted: folders.length > 0 ? { folders, end } : undefined };
}

async function add({ backend: { mpd, lacks, queue }, notifier }: Sender, entry: Entry): Promise<void> {
  const { track } = entry;
  // Some servers hang up on an `addid` that they cannot place, and give a proper refusal to `add`.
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
async function append(sender: Sender, operation: QueueOperation, application: Application): Promise<Outcome> {
  const [{ backend, notifier }, { edit }] = [sender, operation];
  const entries = insertedBy(edit.changes.redo ?? []);
  /** What each has brought into the queue. */
  const brought = new Map(entries.map((entry): [Entry, Entry[]] => [entry, []]));
  let added: Entry[] = [];
  const send = async (entry: Entry): Promise<unknown> => {
    const own = brought.get(entry) as Entry[];
    return operation.unlisted?.folders.includes(entry.track.file)
      ? addFolder(backend, entry.track.file, own)
      : add(sender, entry).then(() => own.push(entry));
  };
  let [reach, result]: [Reach, WriteResult] = ['nothing', DONE];
  try {
    await application.logged();
    for (let start = 0; start < entries.length && result === DONE; start += IN_FLIGHT) {
      const part = entries.slice(start, start + IN_FLIGHT);
      reach = added.length > 0 ? 'applied' : 'sent';
      const replies = await Promise.allSettled(part.map(send));
      added = added.concat(part.flatMap((entry) => brought.get(entry) ?? []));
      if (added.length > 0) reach = 'applied';
      for (const [index, reply] of replies.entries()) {
        if (reply.status === 'fulfilled' || result !== DONE) continue;
        const [{ reason }, file] = [reply, part[index]?.track.file];
        if (isAck(reason, AckCode.QueueFull))
          result = {
            status: 'partly',
            reason: `Queue full: ${count(added.length, 'song')} fitted; raise max_playlist_length in mpd.conf`,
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
  replaceFolders(operation, added);
  const newestId = added.findLast(({ id }) => id !== undefined)?.id;
  if (edit.noteIds(edit.stamp && { ...edit.stamp, newestId }, true)) application.amended();
  if (added.length === 0)
    return {
      result: { status: 'refused', reason: result.status === 'done' ? NONE_ADDED : result.reason },
    };
  const unreached = edit.table.entries.flatMap((entry, index) =>
    brought.get(entry)?.length === 0 ? index : [],
  );
  return { result, unreached, label: `added ${count(added.length, 'song')}` };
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
