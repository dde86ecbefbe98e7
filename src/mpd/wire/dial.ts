import { connect, type Socket } from 'node:net';
import type { Address } from '../address.ts';
import { MpdConnectionError } from '../errors.ts';
import { AwakeClock } from './awake-clock.ts';

export interface Greeted {
  socket: Socket;
  address: Address;
  version: string;
}

const GREETING = 'OK MPD ';
const LONGEST_GREETING = 256;
const LONGEST_SOCKET_PATH = 107;
const HUNG_UP = 'closed before the greeting (MPD has probably reached max_connections)';
const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: HUNG_UP,
  ENOENT: 'no such socket',
  ENOTDIR: 'no such socket',
  ENOTSOCK: 'not a socket',
  EACCES: 'permission denied',
  EAGAIN: 'too busy to accept a connection',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: 'the name could not be looked up',
  EHOSTUNREACH: 'host unreachable',
  ENETUNREACH: 'network unreachable',
  EADDRNOTAVAIL: 'address not available',
  ETIMEDOUT: 'timed out',
};

/** Opens a socket and reads MPD's greeting. The error's message is the address and a reason in plain words. */
export function dial(address: Address, timeout: number, signal: AbortSignal): Promise<Greeted> {
  return new Promise((resolve, reject) => {
    const socket = open(address);
    const clock = new AwakeClock(() => {
      if (clock.since(start) < timeout) return;
      fail(socket.connecting ? 'timed out' : 'timed out waiting for the greeting (it may not be MPD)');
    });
    clock.run(timeout);
    const start = clock.mark();
    let received = '';

    function finish(): void {
      clock.stop();
      signal.removeEventListener('abort', onAbort);
      socket.off('data', onData).off('close', onClose);
    }
    function fail(reason: string, cause?: Error): void {
      finish();
      socket.destroy();
      reject(new MpdConnectionError(`${address.label}: ${reason}`, { cause }));
    }
    function onAbort(): void {
      fail('the client was closed');
    }
    function onClose(): void {
      fail(HUNG_UP);
    }
    function onData(packet: Buffer): void {
      received += packet.toString('latin1', 0, LONGEST_GREETING);
      const version = /^OK MPD (\d[\d.]*)[^\n]*\n/.exec(received)?.[1];
      if (version) {
        finish();
        resolve({ socket, address, version });
      } else if (!couldBecomeGreeting(received)) {
        fail('not MPD (something else answers there)');
      }
    }

    signal.addEventListener('abort', onAbort);
    socket.on('data', onData).on('close', onClose);
    socket.on('error', (error) => fail(explain(error, address), error));
  });
}

function open(address: Address): Socket {
  if ('path' in address) return connect({ path: address.path.replace(/^@/, '\0') });
  const { host, port } = address;
  // Node gives each of a name's addresses 250 ms, less than a round trip on a bad link.
  return connect({ host, port, noDelay: true, autoSelectFamilyAttemptTimeout: 1500 });
}

function couldBecomeGreeting(text: string): boolean {
  return (
    GREETING.startsWith(text.slice(0, GREETING.length)) &&
    !text.includes('\n') &&
    text.length < LONGEST_GREETING
  );
}

function explain(error: NodeJS.ErrnoException, address: Address): string {
  if ('path' in address && error.syscall === 'connect') {
    if (address.path.startsWith('@') && Number.parseInt(process.versions.node, 10) < 22) {
      return 'this Node cannot reach abstract sockets (use Node 22, a socket file or TCP)';
    }
    if (Buffer.byteLength(address.path) > LONGEST_SOCKET_PATH) {
      return `the path is longer than the ${LONGEST_SOCKET_PATH} bytes that a socket may have`;
    }
  }
  return REASONS[error.code ?? ''] ?? error.message;
}
