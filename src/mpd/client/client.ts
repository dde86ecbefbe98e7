import { type AddressOptions, resolveAddresses } from '../address.ts';
import { MpdConnectionError } from '../errors.ts';
import { Session } from '../protocol/session.ts';
import { commands } from '../protocol/table.ts';
import { isAtLeast } from '../protocol/version.ts';
import { Request } from '../wire/request.ts';
import { type ConnectionState, callSafely, Emitter, type MpdEvents } from './events.ts';
import { Supervisor } from './supervisor.ts';
import { MpdCommands } from './view.ts';

export interface MpdClientOptions extends AddressOptions {
  /** Gets each line sent and received, with the password hidden. */
  log?: ((line: string) => void) | undefined;
}

/** A client that connects when first needed and reconnects for as long as something listens to it. */
export class MpdClient extends MpdCommands implements AsyncDisposable {
  readonly #events = new Emitter();
  readonly #supervisor: Supervisor;
  readonly #firstAddress: string;
  #closed: Promise<void> | undefined;

  /** Throws an MpdArgumentError if an option, `MPD_PORT` or `MPD_TIMEOUT` is not valid. */
  constructor(options: MpdClientOptions = {}) {
    super((request) => this.#send(request));
    const { addresses, password, timeout } = resolveAddresses(options);
    const session = new Session();
    if (password !== undefined) session.password = commands.password(password);
    if (session.password?.refusal) throw session.password.refusal;
    const log = options.log && ((line: string): void => callSafely(() => options.log?.(line)));
    this.#firstAddress = addresses[0].label;
    this.#supervisor = new Supervisor(addresses, { session, timeout, log }, this.#events);
  }

  get state(): ConnectionState {
    return this.#supervisor.state;
  }

  /** The protocol version in MPD's greeting, which may lag its release. Empty before the first connection. */
  get version(): string {
    return this.#supervisor.link?.version ?? '';
  }

  /** Where MPD was found, or else the first place to try. */
  get address(): string {
    return this.#supervisor.link?.address.label ?? this.#firstAddress;
  }

  atLeast(version: string): boolean {
    return isAtLeast(this.version, version);
  }

  /** Whether the server has this command, named as in the protocol, and lets this client use it. */
  supports(command: string): boolean {
    return this.#supervisor.link?.allowed.has(command.toLowerCase()) ?? false;
  }

  /**
   * Tries each address once and rejects if none answers, where a command would keep trying until its
   * timeout. It also rejects if the password is refused; the connection then stays up for `password()`.
   */
  async connect(): Promise<void> {
    const error = await this.#supervisor.connect();
    if (error) throw error;
  }

  /** Listens, and connects if need be. Gives the function that stops listening. */
  on<E extends keyof MpdEvents>(event: E, listener: (...args: MpdEvents[E]) => void): () => void {
    queueMicrotask(() => {
      if (this.#events.hasListeners) this.#supervisor.wake();
    });
    return this.#events.on(event, listener);
  }

  /** Closes for good. Edits already on their way get a second to be answered; all else rejects. */
  close(): Promise<void> {
    if (this.state !== 'closed') this.#closed = this.#supervisor.close();
    return this.#closed ?? Promise.resolve();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #send(request: Request): Promise<unknown> {
    this.#supervisor.send(request);
    if (!request.commands.some(({ name }) => name === 'password')) return request.promise;
    // A login is over only when `supports` tells the new rights.
    return this.#loggedIn(request).finally(() => this.#supervisor.link?.ready);
  }

  /**
   * MPD times out a client without rights, and may do so just as the password sets off. That one
   * command is safe to repeat, since whatever it did ended with the connection.
   */
  async #loggedIn(request: Request): Promise<unknown> {
    const { link } = this.#supervisor;
    const mayTimeOut = this.state === 'connected' && !link?.isIdling && !request.options.list;
    try {
      return await request.promise;
    } catch (error) {
      if (!mayTimeOut || !(error instanceof MpdConnectionError) || error !== link?.closedBy) throw error;
      const again = new Request(request.commands, request.options);
      this.#supervisor.send(again);
      return again.promise;
    }
  }
}
