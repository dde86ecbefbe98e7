import type { Address } from '../address.ts';
import { AckCode, MpdConnectionError, type MpdError, MpdServerError } from '../errors.ts';
import { action, type Command, query } from '../protocol/command.ts';
import { values } from '../protocol/readers.ts';
import type { Session } from '../protocol/session.ts';
import { commands } from '../protocol/table.ts';
import { isAtLeast } from '../protocol/version.ts';
import { Connection } from '../wire/connection.ts';
import { dial, type Greeted } from '../wire/dial.ts';
import { Fifo } from '../wire/fifo.ts';
import { Request } from '../wire/request.ts';

export interface LinkSettings {
  session: Session;
  timeout: number;
  log: ((line: string) => void) | undefined;
}

export interface LinkOptions extends LinkSettings {
  role: 'main' | 'side';
  signal: AbortSignal;
  onChange?(subsystems: string[]): void;
  onLogin?(): void;
  onClose(link: Link, error: MpdError): void;
}

/** Together these find a silent link within 20 s. */
const HEARTBEAT_AFTER = 8000;
const HEARTBEAT_TIMEOUT = 10_000;
const SIDE_CLOSES_AFTER = 30_000;
/** Replies to pipelined requests add up in MPD's output buffer. */
const MOST_LARGE_IN_FLIGHT = 8;

/** A connection that is logged in and set up as the session says, and that keeps requests in order. */
export class Link {
  readonly address: Address;
  readonly openedAt = performance.now();
  /** The commands that the server allows. */
  allowed: ReadonlySet<string> = new Set();
  /** Why the session could not be restored in full: the password was refused, or the partition is gone. */
  problem: MpdServerError | undefined;
  /** The revision of the session that it was set up with. */
  readonly revision: number;
  /** Settles once `allowed` reflects the last login. */
  ready: Promise<void> = Promise.resolve();
  readonly #connection: Connection;
  readonly #options: LinkOptions;
  readonly #outbox = new Fifo<Request>();
  #knownTags: readonly string[] = [];
  /** The tags that song records are trimmed to just now, if a request asked for that. */
  #trimmedTo: string | undefined;
  /** Nothing more may be written until this request has been answered and acted on. */
  #holder: Request | undefined;
  #pumping = false;
  #largeInFlight = 0;
  #unansweredWrites = 0;

  static async open(address: Address, options: LinkOptions): Promise<Link> {
    const link = new Link(await dial(address, options.timeout, options.signal), options);
    const abort = (): void => link.close(new MpdConnectionError('The client was closed'));
    options.signal.addEventListener('abort', abort);
    if (options.signal.aborted) abort();
    await link.#setUp(options.session.password);
    options.signal.removeEventListener('abort', abort);
    if (link.closedBy) throw link.closedBy;
    return link;
  }

  private constructor(greeted: Greeted, options: LinkOptions) {
    const isMain = options.role === 'main';
    this.address = greeted.address;
    this.revision = options.session.revision;
    this.#options = options;
    this.#connection = new Connection(greeted, {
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
    return this.#connection.version;
  }

  get isIdling(): boolean {
    return this.#connection.isIdling;
  }

  get closedBy(): MpdError | undefined {
    return this.#connection.closedBy;
  }

  get hasUnansweredWrites(): boolean {
    return this.#unansweredWrites > 0;
  }

  send(request: Request, onDone?: () => void): void {
    const writes = request.commands.some((command) => command.writes);
    if (writes) this.#unansweredWrites++;
    request.onReply = () => {
      if (request.hasMore) {
        this.#connection.write(request);
        return;
      }
      if (writes) this.#unansweredWrites--;
      if (this.#holder === request) this.#release(request);
      onDone?.();
    };
    this.#outbox.push(request);
    this.#pump();
  }

  /** Resolves when everything sent so far has been answered, or the link has closed. */
  async drained(): Promise<void> {
    const request = new Request([commands.ping()]);
    request.promise.catch(() => {});
    await new Promise<void>((resolve) => this.send(request, resolve));
  }

  close(error: MpdError): void {
    this.#connection.close(error);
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
    const changesSession = request.commands.some((command) => command.remember);
    if (isLarge) this.#countLarge(request);
    this.#trimTags(changesSession ? undefined : request.options.tags);
    this.#connection.write(request);
    // What follows must not overtake the rest of a split batch, nor be prepared for an outdated session.
    if (request.hasMore || (changesSession && !request.settled)) this.#holder = request;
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

  #release(request: Request): void {
    const { session } = this.#options;
    const accepted = request.commands.slice(0, request.results.length).filter(({ remember }) => remember);
    for (const command of accepted) command.remember?.(session, command);
    session.revision += accepted.length;
    if (accepted.some(({ name }) => name === this.problem?.command)) this.problem = undefined;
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
    const { session, role } = this.#options;
    const { partition } = session;
    const isFresh = this.#knownTags.length === 0;
    const subscriptions = role === 'main' ? [...session.subscriptions.values()] : [];
    const login = password && this.#attempt(password);
    const tags = isFresh && this.#attempt(commands.tagTypes());
    const allowed = this.#attempt(commands.commands());
    const settings = [...session.settings(), ...subscriptions].map((command) => this.#attempt(command));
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
      session.partition = undefined;
    }
    this.problem = [loginResult, partitionResult].find((result) => result instanceof MpdServerError);
    // Mopidy does not list `idle`. A side connection idles only to keep MPD's timeout away.
    const mayIdle = this.allowed.has('idle') || this.allowed.has('status');
    const idle = query('idle', role === 'main' ? [] : ['message'], values('changed'));
    this.#connection.idleWith(mayIdle ? idle : undefined);
  }

  /** Sends a command ahead of the outbox, and gives its result or its error. */
  #attempt(command: Command<unknown>, timeout?: number): Promise<unknown> {
    const request = new Request([command], { timeout });
    this.#connection.write(request);
    return request.promise.catch((error: unknown) => error);
  }

  #heartbeat(): void {
    const timeout = Math.min(this.#options.timeout, HEARTBEAT_TIMEOUT);
    void this.#attempt(action('ping', [], { heartbeat: true }), timeout);
  }

  /** Switches the tags in song records only when a request wants others than the one before it. */
  #trimTags(wanted: readonly string[] | undefined): void {
    const tags = wanted && this.#knownTags.filter((tag) => wanted.includes(tag));
    const key = tags?.join();
    if (key === this.#trimmedTo || !isAtLeast(this.version, '0.21')) return;
    this.#trimmedTo = key;
    const steps = tags
      ? [commands.tagTypesClear(), ...(tags.length ? [action('tagtypes', ['enable', ...tags])] : [])]
      : [commands.tagTypesAll(), ...this.#options.session.tagTypes];
    for (const step of steps) void this.#attempt(step);
  }
}
