import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { Readable } from 'node:stream';

/** A bad network between a client and a real server. */
export interface Relay {
  /** On 127.0.0.1. */
  port: number;
  setLag(roundTripMs: number): void;
  /** Replies of all connections share this many bits a second, in the order in which they come. */
  setRate(bitsPerSecond: number): void;
  /** Holds back everything in both directions, hang-ups too, on old and new connections alike. */
  silence(): void;
  /** Delivers what was held back. */
  resume(): void;
  /** Drops every open connection. New ones work. */
  cut(): void;
  /** Once: passes this many more bytes of replies, then drops the connection that carried the last. */
  cutAfterBytes(count: number): void;
  /**
   * Once: drops the connection that sends a matching request, either before MPD gets the packet, or after
   * MPD has run it and in place of its reply.
   */
  cutOnRequest(pattern: RegExp | string, when: 'before' | 'after'): void;
  /** Once: holds back a matching request until `act` has ended, as when another client is quicker. */
  overtake(pattern: RegExp | string, act: () => Promise<unknown>): void;
  /** Each packet of replies is passed through this, with the number of its connection, from 0. */
  tamper(change: Tamper | undefined): void;
  /** Each packet of requests is passed through this, a character for each byte. */
  rewrite(change: (requests: string) => string): void;
  /** How many bytes of replies have been passed on. */
  received(): number;
  /** All that clients have sent, on every connection. */
  sent(): string;
  close(): Promise<void>;
}

/** A list of packets may be endless: it is sent as fast as the client reads, until that hangs up. */
type Tamper = (packet: Buffer, connection: number) => Buffer | Iterable<Buffer>;

/** A socket file, a loopback port, or a server from `startMpd`. */
type Target = string | number | { socket: string } | { port: number };

function dial(target: Target): Socket {
  if (typeof target === 'object') return dial('socket' in target ? target.socket : target.port);
  return typeof target === 'string'
    ? connect(target)
    : connect({ host: '127.0.0.1', port: target, noDelay: true });
}

const matches = (request: string, pattern: RegExp | string) =>
  typeof pattern === 'string' ? request.includes(pattern) : request.search(pattern) >= 0;

export async function startRelay(target: Target): Promise<Relay> {
  const sockets = new Set<Socket>();
  const requests: Buffer[] = [];
  const inFlight: { due: number; deliver: () => void }[] = [];
  let timer: NodeJS.Timeout | undefined;
  let oneWayMs = 0;
  let bytesPerMs = Number.POSITIVE_INFINITY;
  let lineFreeAt = 0;
  let silent = false;
  let tamper: Tamper | undefined;
  let rewrite: ((requests: string) => string) | undefined;
  let connections = 0;
  let received = 0;
  let replyBudget = Number.POSITIVE_INFINITY;
  let trap: { pattern: RegExp | string; when: 'before' | 'after' } | undefined;

  let race: { pattern: RegExp | string; act: () => Promise<unknown> } | undefined;

  function flush() {
    clearTimeout(timer);
    while (!silent && inFlight[0]) {
      const wait = inFlight[0].due - performance.now();
      if (wait > 0) {
        timer = setTimeout(flush, wait);
        return;
      }
      inFlight.shift()?.deliver();
    }
  }

  function resume() {
    silent = false;
    flush();
  }

  function carry(deliver: () => void, replyBytes?: number) {
    const now = performance.now();
    if (replyBytes !== undefined) lineFreeAt = Math.max(now, lineFreeAt) + replyBytes / bytesPerMs;
    const due = (replyBytes === undefined ? now : lineFreeAt) + oneWayMs;
    // Only on a limited line may a request pass the replies that are waiting.
    const place =
      bytesPerMs < Infinity ? inFlight.findLastIndex((other) => other.due <= due) + 1 : inFlight.length;
    inFlight.splice(place, 0, { due, deliver });
    flush();
  }

  function springTrap(request: string) {
    if (!trap) return undefined;
    const { pattern, when } = trap;
    if (!matches(request, pattern)) return undefined;
    trap = undefined;
    return when;
  }

  const server = createServer({ noDelay: true }, (client) => {
    const mpd = dial(target);
    const connection = connections++;
    let loseReply = false;
    for (const [socket, other] of [
      [client, mpd],
      [mpd, client],
    ] as const) {
      sockets.add(socket);
      socket.on('error', () => {}); // The close that follows is passed on.
      socket.on('close', () => {
        sockets.delete(socket);
        carry(() => other.end(), socket === mpd ? 0 : undefined);
      });
    }

    client.on('data', (data) => {
      requests.push(data);
      if (race && matches(data.toString(), race.pattern)) {
        silent = true;
        void race.act().finally(resume);
        race = undefined;
      }
      const when = springTrap(data.toString());
      carry(() => {
        if (when === 'before') return mpd.destroy();
        if (when === 'after') loseReply = true;
        if (mpd.writable) mpd.write(rewrite ? Buffer.from(rewrite(data.toString('latin1')), 'latin1') : data);
        // MPD hangs up once it has run all that came before the end of its input.
        if (when === 'after') mpd.end();
      });
    });

    mpd.on('data', (packet) => {
      if (loseReply) return;
      const data = tamper?.(packet, connection) ?? packet;
      if (!Buffer.isBuffer(data)) {
        loseReply = true;
        return carry(() => Readable.from(data).pipe(client));
      }
      carry(() => {
        if (!client.writable) return;
        client.write(data.subarray(0, replyBudget));
        received += Math.min(data.length, replyBudget);
        replyBudget -= data.length;
        if (replyBudget > 0) return;
        replyBudget = Number.POSITIVE_INFINITY;
        client.end();
        mpd.destroy();
      }, data.length);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  function cut() {
    for (const socket of sockets) socket.destroy();
  }

  return {
    port: (server.address() as AddressInfo).port,
    setLag(roundTripMs) {
      oneWayMs = roundTripMs / 2;
    },
    setRate(bitsPerSecond) {
      bytesPerMs = bitsPerSecond / 8000;
    },
    silence() {
      silent = true;
    },
    resume,
    cut,
    cutAfterBytes(count) {
      replyBudget = count;
    },
    cutOnRequest(pattern, when) {
      trap = { pattern, when };
    },
    overtake(pattern, act) {
      race = { pattern, act };
    },
    tamper(change) {
      tamper = change;
    },
    rewrite(change) {
      rewrite = change;
    },
    received: () => received,
    sent: () => Buffer.concat(requests).toString(),
    async close() {
      silent = true;
      clearTimeout(timer);
      cut();
      await new Promise((closed) => server.close(closed));
    },
  };
}
