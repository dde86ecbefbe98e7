import { writeFileSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { type AddressOptions, resolveAddresses } from '../address.ts';
import { MpdArgumentError, MpdConnectionError } from '../errors.ts';
import { dial, type Greeted } from '../wire/dial.ts';
import { formatExchange } from './exchange-file.ts';
import { listenPrivately } from './private-socket.ts';
import { nameOf, onRequests } from './requests.ts';
import { Transcript } from './transcript.ts';

export interface Recorder extends AsyncDisposable {
  /** A socket's path, to give to a client as its `host`. */
  readonly host: string;
  /** Drops the clients. Rejects if a file could not be written. */
  close(): Promise<void>;
}

type Target = Pick<AddressOptions, 'host' | 'port' | 'timeout'>;

async function reach(target: Target, signal: AbortSignal): Promise<Greeted> {
  const { addresses, timeout } = resolveAddresses(target);
  const reasons: string[] = [];
  for (const address of addresses) {
    const outcome = await dial(address, timeout, signal).catch((error: Error) => error);
    if (!(outcome instanceof Error)) return outcome;
    reasons.push(outcome.message);
  }
  throw new MpdConnectionError(`Cannot reach MPD. ${reasons.join('; ')}`);
}

/** Pings and empty idles are not recorded: they depend on timing, and a replay answers them by itself. */
function saysNothing(request: string, reply: string): boolean {
  return reply === 'OK\n' && (request === 'ping' || nameOf(request) === 'idle');
}

function relay(client: Socket, { socket: server, version }: Greeted, transcript: Transcript): void {
  if (client.destroyed) {
    server.destroy();
    return;
  }
  client.write(`OK MPD ${version}\n`);
  // These listeners come before the pipes, so that a reply is on disk by the time the client has it.
  onRequests(client, (request) => transcript.sent(request));
  server.on('data', (packet: Buffer) => transcript.received(packet));
  client.pipe(server, { end: false });
  server.pipe(client, { end: false });
  client.on('close', () => server.destroy());
  server.on('close', () => {
    if (!client.destroyed) transcript.hungUp();
    client.end();
  });
}

/**
 * Relays clients to a real MPD, and writes each request with its reply to a file in `folder`, which must be
 * new or empty. `target` is found as by `MpdClient`; a password is for the client to give.
 */
export async function record(folder: string, target: Target = {}): Promise<Recorder> {
  const closing = new AbortController();
  const { socket: probe, address, version } = await reach(target, closing.signal);
  probe.destroy();
  const { timeout } = resolveAddresses(target);
  await mkdir(folder, { recursive: true });
  if ((await readdir(folder)).length > 0)
    throw new MpdArgumentError(`Cannot record into ${folder}: it is not empty`);

  let files = 0;
  let failure: unknown;
  const write = (request: string, reply: string, hangsUp: boolean): void => {
    if (saysNothing(request, reply)) return;
    const name = request.includes('\n') ? 'batch' : nameOf(request).slice(0, 40) || 'greeting';
    const path = join(folder, `${String(files++).padStart(3, '0')}-${name}.txt`);
    try {
      writeFileSync(path, formatExchange(request, reply, hangsUp), { flag: 'wx' });
    } catch (error) {
      failure ??= error;
    }
  };
  write('', `OK MPD ${version}\n`, false);
  if (failure) throw failure;

  const socket = await listenPrivately((client) => {
    dial(address, timeout, closing.signal).then(
      (greeted) => relay(client, greeted, new Transcript(write)),
      () => client.destroy(),
    );
  });
  const close = async (): Promise<void> => {
    closing.abort();
    await socket.close();
    if (failure) throw failure;
  };
  return { host: socket.path, close, [Symbol.asyncDispose]: close };
}
