import type { Backend, Pace } from '../../backend/backend.ts';
import { suspecting } from '../../backend/errors.ts';
import type { Entry } from '../../model/entry.ts';
import {
  type Command,
  commands,
  type MpdCommands,
  MpdConnectionError,
  MpdServerError,
  type SongId,
  type Status,
} from '../../mpd/index.ts';
import type { Mirror } from './mirror.ts';

export interface Request {
  /** Built when its list goes out: 100,000 at once would hold up the keys. */
  command(): Command<unknown>;
  done?(result: unknown): void;
}

/** An array will do, but a long series need not exist as objects. */
export interface Requests<R> {
  readonly length: number;
  at(index: number): R | undefined;
}

export interface Answer<R> {
  /** How many requests are behind us, a refused one included. */
  readonly reached: number;
  readonly refusal?: { readonly request: R; readonly error: MpdServerError };
  /** Another client has edited the queue since the version given. */
  readonly disturbed: boolean;
  readonly version: number | undefined;
}

/** MPD hangs up on a list above `max_command_list_size`, which no command tells. This fits 16 KiB. */
const LIST_BYTES = 16 * 1024 - 2 * 'status\n'.length;
/** That setting counts in KiB. */
const LOWEST_LIMIT = 1024;

function bytesOf({ line }: Command<unknown>): number {
  return Buffer.byteLength(line) + 1;
}

function listFrom(requests: Requests<Request>, start: number, most: number): Command<unknown>[] {
  const list: Command<unknown>[] = [];
  let bytes = 0;
  while (list.length < most) {
    const command = requests.at(start + list.length)?.command();
    if (!command) break;
    bytes += bytesOf(command);
    if (bytes > LIST_BYTES) break;
    list.push(command);
  }
  return list;
}

async function run(mpd: MpdCommands, list: readonly Command<unknown>[]): Promise<unknown[] | MpdServerError> {
  try {
    return await mpd.batch([commands.status(), ...list, commands.status()]);
  } catch (error) {
    if (error instanceof MpdServerError && error.index > 0) return error;
    const bytes = list.reduce((sum, command) => sum + bytesOf(command), 0);
    throw bytes > LOWEST_LIMIT ? suspecting('max_command_list_size', error) : error;
  }
}

/**
 * Sends as many requests from `start` on as the pace allows in one round trip. A status on either
 * side of each list shows whether anyone else has edited the queue.
 */
export async function sendLists<R extends Request>(
  mpd: MpdCommands,
  requests: Requests<R>,
  start: number,
  pace: Pace,
  expectedVersion: number | undefined,
): Promise<Answer<R>> {
  const lists: { from: number; list: Command<unknown>[] }[] = [];
  for (let from = start; from < requests.length && lists.length < pace.inFlight; ) {
    const list = listFrom(requests, from, pace.perList);
    lists.push({ from, list });
    from += list.length;
  }
  const replies = await Promise.all(
    lists.map(async (part) => ({ ...part, reply: await run(mpd, part.list) })),
  );
  let answer: Answer<R> = { reached: start, disturbed: false, version: expectedVersion };
  for (const { from, list, reply } of replies) {
    const [before, ...results] = reply instanceof MpdServerError ? reply.results : reply;
    for (const [index, result] of results.slice(0, list.length).entries())
      requests.at(from + index)?.done?.(result);
    if (answer.refusal) continue;
    const disturbed = answer.disturbed || (before as Status).queueVersion !== answer.version;
    if (reply instanceof MpdServerError) {
      const refusal = { request: requests.at(from + results.length) as R, error: reply };
      answer = { reached: from + results.length + 1, refusal, disturbed, version: undefined };
    } else
      answer = { reached: from + list.length, disturbed, version: (reply.at(-1) as Status).queueVersion };
  }
  return answer;
}

/** What a delivery works with. */
export interface DeliveryContext {
  readonly mpd: MpdCommands;
  /** Ends with the connection. */
  readonly signal: AbortSignal;
  readonly backend: Backend;
  readonly mirror: Mirror;
  playing(): Entry | undefined;
  /** Updates the mirror; what has left it and is not in `ours` was removed by someone else. */
  catchUp(ours: readonly Entry[]): Promise<void>;
  /** Runs before songs are deleted, so that all that undo needs is known. */
  beforeLosing(entries: readonly Entry[]): Promise<void>;
  onTarget(): void;
  onProgress(done: number, total: number): void;
}

export function idOf(entry: Entry): SongId {
  if (entry.id === undefined) throw new MpdConnectionError('The connection was lost');
  return entry.id;
}
