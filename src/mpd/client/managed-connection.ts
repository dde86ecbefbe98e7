import type { Address } from '../address.ts';
import { AckCode, MpdConnectionError, type MpdError, MpdServerError } from '../errors.ts';
import { action, type Command, type ConnectionSetup, query } from '../protocol/command.ts';
import { values } from '../protocol/readers.ts';
import { commands } from '../protocol/table.ts';
import { isAtLeast } from '../protocol/version.ts';
import { Connection } from '../wire/connection.ts';
import { dial, type Greeted } from '../wire/dial.ts';
import { Fifo } from '../wire/fifo.ts';
import { Request } from '../wire/request.ts';
import type { ConnectionInfo } from './events.ts';

export interface ConnectionSettings {
  setup: ConnectionSetup;
  timeout: number;
  log: ((line: string) => void) | undefined;
}

export interface ManagedConnectionOptions extends ConnectionSettings {
  role: 'main' | 'side';
  signal: AbortSignal;
  onChange?(subsystems: string[]): void;
  onLogin?(): void;
  onClose(connection: ManagedConnection, error: MpdError): void;
}

/** They are remembered for the next main connection, but no other request or connection depends on them. */
const SUBSCRIBING = new Set(['subscribe', 'unsubscribe']);
/** Together these two detect a dead connection within 20 s. */
const HEARTBEAT_AFTER = 8000;
const HEARTBEAT_TIMEOUT = 10_000;
const SIDE_CLOSES_AFTER = 30_000;
/** Replies to pipelined requests add up in MPD's output buffer. */
const MOST_LARGE_IN_FLIGHT = 8;

/** A connection that is logged in and set up as its `ConnectionSetup` says, and that keeps requests in order. */
export class ManagedConnection {
  readonly address: Address;
  readonly openedAt = performance.now();
  /** The commands that the server allows. */
  allowed: ReadonlySet<string> = new Set();
  /** Why the setup could not be restored in full: the password was refused, or the partition is gone. */
  problem: MpdServerError | undefined;
  /** The revision of the setup when this connection opened. */
  readonly revision: number;
  /** Settles once `allowed` reflects the last login. */
  ready: Promise<void> = Promise.resolve();
  readonly #wire: Connection;
  readonly #options: ManagedConnectionOptions;
  readonly #outbox = new Fifo<Request>();
  #knownTags: readonly string[] = [];
  /** The tags that song records are trimmed to just now, if a request asked for that. */
  #trimmedTo: string | undefined;
  /** Nothing more may be written until this request has been answered and acted on. */
  #holder: Request | undefined;
  #pumping = false;
  #largeInFlight = 0;
  #unansweredWrites = 0;
  #unanswered = 0;

  static async open(address: Address, options: ManagedConnectionOptions): Promise<ManagedConnection> {
    const connection = new ManagedConnection(await dial(address, options.timeout, options.signal), options);
    const abort = (): void => connection.close(new MpdConnectionError('The client was closed'));
    options.signal.addEventListener('abort', abort);
    if (options.signal.aborted) abort();
    await connection.#setUp(options.setup.password);
    options.signal.removeEventListener('abort', abort);
    if (connection.closedBy) throw connection.closedBy;
    return connection;
  }

  private constructor(greeted: Greeted, options: ManagedConnectionOptions) {
    const isMain = options.role === 'main';
    this.address = greeted.address;
    this.revision = options.setup.revision;
    this.#options = options;
    this.#wire = new Connection(greeted, {
      timeout: options.timeout,
      quietAfter: isMain ? HEARTBEAT_AFTER : SIDE_CLOSES_AFTER,
      log: options.log && ((line): void => options.log?.(`${options.role} ${line}`)),
      onQuiet: () => (isMain ? this.#heartbeat() : this.retire()),
      onChange: (subsystems) => options.onChange?.(subsystems),
      onClose: (error) => {
        options.onClose(this, error);
        for (const request of this.#outbox.takeAll()) request.fail(error);
      },
    });
  }

  get version(): string {
    return this.#wire.version;
  }

  get isIdling(): boolean {
    return this.#wire.isIdling;
  }

  get closedBy(): MpdError | undefined {
    return this.#wire.closedBy;
  }

  get info(): ConnectionInfo {
    return { role: this.#options.role, requests: this.#unanswered };
  }

  get hasUnansweredWrites(): boolean {
    return this.#unansweredWrites > 0;
  }

  send(request: Request, onDone?: () => void): void {
    const writes = request.commands.some((command) => command.writes);
    this.#unanswered++;
    if (writes) this.#unansweredWrites++;
    request.onReply = () => {
      if (request.hasMore) {
        this.#wire.write(request);
        return;
      }
      this.#unanswered--;
      if (writes) this.#unansweredWrites--;
      const accepted = this.#remember(request);
      if (this.#holder === request) this.#release(accepted);
      onDone?.();
    };
    this.#outbox.push(request);
    this.#pump();
  }

  /** Resolves when everything sent so far has been answered, or the connection has closed. */
  async drained(): Promise<void> {
    const request = new Request([commands.ping()]);
    request.promise.catch(() => {});
    await new Promise<void>((resolve) => this.send(request, resolve));
  }

  close(error: MpdError): void {
    this.#wire.close(error);
  }

  retire(): void {
    this.close(new MpdConnectionError('The connection is no longer needed'));
  }

  #pump(): void {
    if (this.#pumping) return;
    this.#pumping = true;
    for (let request = this.#outbox.first; request && !this.#holder; request = this.#outbox.first) {
      const isLarge = request.commands.some((command) => command.large);
      if (isLarge && this.#largeInFlight >= MOST_LARGE_IN_FLIGHT) break;
      this.#outbox.shift();
      if (request.settled) request.onReply?.();
      else this.#write(request, isLarge);
    }
    this.#pumping = false;
  }

  #write(request: Request, isLarge: boolean): void {
    const changesSetup = request.commands.some(({ remember, name }) => remember && !SUBSCRIBING.has(name));
    if (isLarge) this.#countLarge(request);
    this.#trimTags(changesSetup ? undefined : request.options.tags);
    this.#wire.write(request);
    // Later requests wait: they must not overtake the rest of a split batch, or rely on an outdated setup.
    if (request.hasMore || (changesSetup && !request.settled)) this.#holder = request;
  }

  #countLarge(request: Request): void {
    const { onReply } = request;
    this.#largeInFlight++;
    request.onReply = () => {
      if (!request.hasMore) this.#largeInFlight--;
      onReply?.();
      this.#pump();
    };
  }

  #remember(request: Request): Command<unknown>[] {
    const { setup } = this.#options;
    const accepted = request.commands.slice(0, request.results.length).filter(({ remember }) => remember);
    for (const command of accepted) command.remember?.(setup, command);
    setup.revision += accepted.filter(({ name }) => !SUBSCRIBING.has(name)).length;
    if (accepted.some(({ name }) => name === this.problem?.command)) this.problem = undefined;
    return accepted;
  }

  #release(accepted: readonly Command<unknown>[]): void {
    const resume = (): void => {
      this.#holder = undefined;
      this.#pump();
    };
    if (!accepted.some(({ name }) => name === 'password')) {
      resume();
      return;
    }
    // New rights: other commands are allowed, and settings that were refused may now be taken.
    this.ready = this.#setUp().then(() => {
      resume();
      this.#options.onLogin?.();
    });
  }

  async #setUp(password?: Command<unknown>): Promise<void> {
    const { setup, role } = this.#options;
    const { partition } = setup;
    const isFresh = this.#knownTags.length === 0;
    const subscriptions = role === 'main' ? [...setup.subscriptions.values()] : [];
    const login = password && this.#attempt(password);
    const tags = isFresh && this.#attempt(commands.tagTypes());
    const allowed = this.#attempt(commands.commands());
    const settings = [...setup.settings(), ...subscriptions].map((command) => this.#attempt(command));
    const [loginResult, tagResult, allowedResult, ...settingResults] = await Promise.all([
      login,
      tags,
      allowed,
      ...settings,
    ]);

    if (Array.isArray(tagResult)) this.#knownTags = tagResult;
    if (Array.isArray(allowedResult)) this.allowed = new Set(allowedResult);
    const partitionResult = partition && settingResults[0];
    if (
      role === 'main' &&
      partitionResult instanceof MpdServerError &&
      partitionResult.code === AckCode.NotFound
    ) {
      setup.partition = undefined;
    }
    this.problem = [loginResult, partitionResult].find((result) => result instanceof MpdServerError);
    // Mopidy does not list `idle`. A side connection idles only to keep MPD's timeout away.
    const mayIdle = this.allowed.has('idle') || this.allowed.has('status');
    const idle = query('idle', role === 'main' ? [] : ['message'], values('changed'));
    this.#wire.idleWith(mayIdle ? idle : undefined);
  }

  /** Sends a command ahead of the outbox, and gives its result or its error. */
  #attempt(command: Command<unknown>, timeout?: number): Promise<unknown> {
    const request = new Request([command], { timeout });
    this.#wire.write(request);
    return request.promise.catch((error: unknown) => error);
  }

  #heartbeat(): void {
    const timeout = Math.min(this.#options.timeout, HEARTBEAT_TIMEOUT);
    void this.#attempt(action('ping', [], { heartbeat: true }), timeout);
  }

  /** Sends `tagtypes` only when a request wants different tags from the request before it. */
  #trimTags(wanted: readonly string[] | undefined): void {
    const tags = wanted && this.#knownTags.filter((tag) => wanted.includes(tag));
    const key = tags?.join();
    if (key === this.#trimmedTo || !isAtLeast(this.version, '0.21')) return;
    this.#trimmedTo = key;
    const steps = tags
      ? [commands.tagTypesClear(), ...(tags.length ? [action('tagtypes', ['enable', ...tags])] : [])]
      : [commands.tagTypesAll(), ...this.#options.setup.tagTypes];
    for (const step of steps) void this.#attempt(step);
  }
}
