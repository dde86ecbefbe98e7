import type { Socket } from 'node:net';
import { MpdConnectionError, MpdError, MpdProtocolError, MpdTimeoutError } from '../errors.ts';
import type { Command } from '../protocol/command.ts';
import { AwakeClock } from './awake-clock.ts';
import type { Greeted } from './dial.ts';
import { Fifo } from './fifo.ts';
import { HeapGuard } from './heap-guard.ts';
import { nameToBytes } from './names.ts';
import { withoutPasswords } from './passwords.ts';
import { type Ack, ReplyParser, type ReplySink } from './reply-parser.ts';
import { Request } from './request.ts';

export interface ConnectionOptions {
  timeout: number;
  /** `onQuiet` is called after this many milliseconds without a command. */
  quietAfter: number;
  log: ((line: string) => void) | undefined;
  onQuiet(): void;
  onChange(subsystems: string[]): void;
  /** Called once, before the requests in flight are rejected. */
  onClose(error: MpdError): void;
}

const NOIDLE = 'noidle\n';
const MPD_WRITE_BYTES = 16_384;
/** After a read of this size more data is waiting, so MPD needs no acknowledgement to go on. */
const FULL_READ_BYTES = 65_536;

/**
 * One socket: writes requests, matches replies to them in order, idles in between, and notices silence.
 *
 * Every write has the shape `noidle`, commands, `idle`. MPD answers each `idle` exactly once and
 * `noidle` never, so it does not matter whether an event crossed the write.
 */
export class Connection implements ReplySink {
  readonly version: string;
  readonly #label: string;
  readonly #socket: Socket;
  readonly #options: ConnectionOptions;
  readonly #parser = new ReplyParser(this);
  readonly #heap = new HeapGuard();
  readonly #inFlight = new Fifo<Request>();
  readonly #clock = new AwakeClock(() => this.#checkSilence());
  #quietTimer: NodeJS.Timeout | undefined;
  #heardAt = 0;
  #unwritten = '';
  #flushDue = false;
  #lettersSent = 0;
  #idle: Command<string[]> | undefined;
  /** The `idle` that was written last, unless it has been answered or followed by `noidle`. */
  #openIdle: Request | undefined;
  #closedBy: MpdError | undefined;

  constructor({ socket, address, version }: Greeted, options: ConnectionOptions) {
    this.version = version;
    this.#label = address.label;
    this.#socket = socket;
    this.#options = options;
    options.log?.(`connected to ${address.label}, protocol ${version}`);
    socket.on('data', (packet: Buffer) => this.#receive(packet));
    socket.on('close', () => this.#dropped());
    this.#clock.run(options.timeout);
  }

  get isIdling(): boolean {
    return this.#idle !== undefined;
  }

  get closedBy(): MpdError | undefined {
    return this.#closedBy;
  }

  /** Sets the `idle` command to keep outstanding, if any. */
  idleWith(idle: Command<string[]> | undefined): void {
    this.#idle = idle;
    this.#flushSoon();
  }

  write(request: Request): void {
    let text: string;
    try {
      if (this.#closedBy) throw this.#closedBy;
      text = request.nextText(this.version);
    } catch (error) {
      request.fail(error);
      return;
    }
    if (this.#openIdle) this.#unwritten += NOIDLE;
    this.#openIdle = undefined;
    this.#unwritten += text;
    this.#inFlight.push(request);
    clearTimeout(this.#quietTimer);
    this.#clock.run(Math.min(this.#options.timeout, request.options.timeout ?? Infinity));
    request.waitingSince = this.#clock.mark();
    this.#flushSoon();
  }

  close(error: MpdError, errorFor: (request: Request) => MpdError = () => error): void {
    if (this.#closedBy) return;
    this.#closedBy = error;
    this.#clock.stop();
    clearTimeout(this.#quietTimer);
    this.#socket.destroy();
    this.#options.log?.(`closed: ${error.message}`);
    this.#options.onClose(error);
    for (const request of this.#inFlight.takeAll()) request.fail(errorFor(request));
  }

  field(key: string, value: string): void {
    this.#options.log?.(`< ${key}: ${value}`);
    const request = this.#inFlight.first;
    if (!request || request.settled) return;
    request.heard = true;
    request.reader?.field(key, value);
  }

  expectsBinary(): boolean {
    return this.#inFlight.first?.reader?.binary !== undefined;
  }

  binary(data: Buffer): void {
    this.#options.log?.(`< binary: ${data.length}`);
    this.#inFlight.first?.reader?.binary?.(data);
  }

  listOk(): void {
    this.#options.log?.('< list_OK');
    const request = this.#inFlight.first;
    if (request?.options.list && request.current) request.endCommand();
  }

  end(ack?: Ack): void {
    this.#options.log?.(ack ? `< ACK [${ack.code}] {${ack.command}} ${ack.message}` : '< OK');
    this.#heap.endReply();
    this.#inFlight.shift()?.endReply(ack);
  }

  #receive(packet: Buffer): void {
    this.#heardAt = this.#clock.mark();
    try {
      this.#heap.count(packet.length);
      this.#parser.push(packet);
      if (packet.length >= MPD_WRITE_BYTES && packet.length < FULL_READ_BYTES) this.#acknowledge();
    } catch (cause) {
      const error = cause instanceof MpdError ? cause : new MpdProtocolError(String(cause), { cause });
      this.close(error);
    }
  }

  /**
   * Over TCP, MPD holds back the end of a long reply until we acknowledge the start, which the kernel delays
   * by 40 ms unless we have something to send. A `noidle` may be sent at any time, so this sends one more
   * letter of it, and the next write finishes the line.
   */
  #acknowledge(): void {
    if (this.#socket.remotePort === undefined || !this.#inFlight.first?.heard) return;
    if (this.#lettersSent < NOIDLE.length - 1) this.#socket.write(NOIDLE.charAt(this.#lettersSent++));
  }

  #flushSoon(): void {
    if (this.#flushDue) return;
    this.#flushDue = true;
    queueMicrotask(() => this.#flush());
  }

  #flush(): void {
    this.#flushDue = false;
    if (this.#closedBy) return;
    if (this.#idle && !this.#openIdle) this.#beginIdle(this.#idle);
    if (!this.#unwritten) return;
    const text =
      (this.#lettersSent > 0 && !this.#unwritten.startsWith(NOIDLE) ? NOIDLE : '') + this.#unwritten;
    this.#socket.write(nameToBytes(text.slice(this.#lettersSent)));
    this.#unwritten = '';
    this.#lettersSent = 0;
    const { log } = this.#options;
    if (!log) return;
    for (const line of text.slice(0, -1).split('\n')) log(`> ${withoutPasswords(line)}`);
  }

  #beginIdle(idle: Command<string[]>): void {
    const request = new Request([idle]);
    request.promise.catch(() => {});
    request.onReply = () => {
      if (this.#openIdle === request) this.#openIdle = undefined;
      const changed = request.results[0] as string[] | undefined;
      // Asking again after a refusal would be a busy loop.
      this.idleWith(changed && this.#idle);
      if (changed?.length) this.#options.onChange(changed);
    };
    this.#openIdle = request;
    this.#unwritten += request.nextText(this.version);
    this.#inFlight.push(request);
  }

  #checkSilence(): void {
    const awaited = this.#inFlight.toArray().filter((request) => request.current?.name !== 'idle');
    const [oldest] = awaited;
    if (!oldest) {
      this.#clock.stop();
      this.#quietTimer = setTimeout(this.#options.onQuiet, this.#options.quietAfter);
      return;
    }
    // A short timeout rejects only its own request; a long one also delays closing the connection.
    let patience = 0;
    for (const request of awaited) {
      const timeout = request.options.timeout ?? this.#options.timeout;
      patience = Math.max(
        patience,
        request.current?.heartbeat ? timeout : Math.max(timeout, this.#options.timeout),
      );
      if (!request.settled && this.#silenceFor(request) >= timeout) request.reject(this.#timedOut(timeout));
    }
    if (this.#silenceFor(oldest) >= patience) this.close(this.#timedOut(patience));
  }

  #silenceFor(request: Request): number {
    return this.#clock.since(Math.max(this.#heardAt, request.waitingSince));
  }

  #timedOut(timeout: number): MpdTimeoutError {
    return new MpdTimeoutError(`MPD at ${this.#label} timed out: no answer for ${timeout / 1000} s`);
  }

  #dropped(): void {
    const closed = `MPD at ${this.#label} closed the connection`;
    const error = new MpdConnectionError(closed);
    const next = this.#inFlight.toArray().find((request) => request.current?.name !== 'idle');
    if (next?.current?.name === 'kill') next.endReply();
    this.close(error, (request) => {
      const listing = !request.heard && request.commands.find((command) => command.large);
      if (!listing) return error;
      return new MpdConnectionError(
        `${closed} without answering "${listing.name}". If the reply was too large, ` +
          'ask for less or raise max_output_buffer_size in mpd.conf',
      );
    });
  }
}
