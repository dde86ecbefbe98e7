import type { Socket } from 'node:net';
import type { Subsystem } from '../client/events.ts';
import { AckCode, MpdArgumentError } from '../errors.ts';
import { type IgnoredFile, readFolder } from './folder.ts';
import { listenPrivately } from './private-socket.ts';
import { Recording } from './recording.ts';
import { nameOf, onRequests, wordsOf } from './requests.ts';

export interface Replay extends AsyncDisposable {
  /** A socket's path, to give to a client as its `host`. */
  readonly host: string;
  /** Every request but `idle` and `noidle`, oldest first, with passwords hidden. A command list is one. */
  readonly sent: readonly string[];
  /** The requests that failed for want of a recording. */
  readonly unrecorded: readonly string[];
  /** What the folders hold that is not played, and why. */
  readonly ignored: readonly IgnoredFile[];
  /** Reads the folders again, and starts each sequence of replies anew. If that rejects, nothing changes. */
  rescan(): Promise<void>;
  /** Tells the connected clients of a change. */
  notify(...subsystems: Subsystem[]): void;
  close(): Promise<void>;
}

/** Holds one connection's changes until it idles, as MPD does. */
class Idler {
  readonly #socket: Socket;
  readonly #changed = new Set<string>();
  /** The subsystems that the open `idle` waits for, if there is one. Empty stands for all. */
  #wanted: readonly string[] | undefined;

  constructor(socket: Socket) {
    this.#socket = socket;
  }

  begin(subsystems: readonly string[]): void {
    this.#wanted = subsystems;
    this.notify([]);
  }

  notify(subsystems: readonly string[]): void {
    for (const name of subsystems) this.#changed.add(name);
    const wanted = this.#wanted;
    const due = [...this.#changed].filter((name) => wanted?.length === 0 || wanted?.includes(name));
    if (due.length > 0) this.end(due);
  }

  end(due: readonly string[] = []): void {
    if (!this.#wanted) return;
    this.#wanted = undefined;
    for (const name of due) this.#changed.delete(name);
    this.#socket.write(`${due.map((name) => `changed: ${name}\n`).join('')}OK\n`);
  }
}

function refusal(request: string): string {
  const commands = request.split('\n').filter((line) => !line.startsWith('command_list_'));
  const what = request.includes('\n') ? `the command list ${commands.join('; ').slice(0, 1000)}` : request;
  return `ACK [${AckCode.Unknown}@0] {${nameOf(commands[0] ?? '')}} No recording of ${what}\n`;
}

/** The reply to a request that needs no recording. A client idles only if `commands` allows it. */
function builtInReply(request: string, recording: Recording): string | undefined {
  if (request === 'ping' || request === 'tagtypes') return 'OK\n';
  if (request !== 'commands') return undefined;
  const names = new Set(['close', 'commands', 'idle', 'ping', 'tagtypes', ...recording.commands]);
  return `${[...names].map((name) => `command: ${name}\n`).join('')}OK\n`;
}

async function load(folders: readonly string[]): Promise<{ recording: Recording; ignored: IgnoredFile[] }> {
  const recording = new Recording();
  const ignored: IgnoredFile[] = [];
  for (const folder of folders) {
    const contents = await readFolder(folder);
    recording.add(contents.exchanges);
    ignored.push(...contents.ignored);
  }
  if (recording.has('')) return { recording, ignored };
  const reasons = ignored.slice(0, 3).map(({ path, reason }) => `; ${path} ${reason}`);
  throw new MpdArgumentError(`No greeting is recorded in ${folders.join(' or ')}${reasons.join('')}`);
}

/**
 * Answers clients from the files that `record` wrote, in whatever order they ask. Given several folders,
 * a later one replaces the replies of an earlier one to the same request.
 */
export async function replay(folders: string | readonly string[]): Promise<Replay> {
  const paths = [folders].flat();
  let { recording, ignored } = await load(paths);
  const rescan = async (): Promise<void> => {
    const fresh = await load(paths);
    recording = fresh.recording;
    ignored.splice(0, ignored.length, ...fresh.ignored);
  };

  const sent: string[] = [];
  const unrecorded: string[] = [];
  const idlers = new Set<Idler>();
  const notify = (...subsystems: string[]): void => {
    for (const idler of idlers) idler.notify(subsystems);
  };
  const answer = (socket: Socket, request: string): void => {
    const recorded = recording.take(request);
    const builtIn = !recorded && builtInReply(request, recording);
    if (recorded) {
      socket.write(recorded.exchange.reply);
      if (recorded.exchange.hangsUp) socket.end();
      for (const subsystems of recorded.changes) notify(...subsystems);
    } else if (builtIn) {
      socket.write(builtIn);
    } else if (request === 'close') {
      socket.end();
    } else {
      unrecorded.push(request);
      socket.write(refusal(request));
    }
  };

  const { path, close } = await listenPrivately((socket) => {
    const idler = new Idler(socket);
    idlers.add(idler);
    socket.on('close', () => idlers.delete(idler));
    answer(socket, '');
    onRequests(socket, (request) => {
      if (!socket.writable) return;
      if (request === 'noidle') {
        idler.end();
      } else if (nameOf(request) !== 'idle') {
        sent.push(request);
        answer(socket, request);
      } else if (recording.has(request)) {
        // The recording has its own reply to this `idle`: a refusal, or one that is broken on purpose.
        answer(socket, request);
      } else {
        idler.begin(wordsOf(request).slice(1));
      }
    });
  });
  return { host: path, sent, unrecorded, ignored, rescan, notify, close, [Symbol.asyncDispose]: close };
}
