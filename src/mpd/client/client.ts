import { type AddressOptions, resolveAddresses } from '../address.ts';
import { isAtLeast } from '../protocol/version.ts';
import { Core, type CoreSlot } from './core.ts';
import type { ConnectionInfo, ConnectionState } from './events.ts';
import type { ManagedConnection } from './managed-connection.ts';
import type { Supervisor } from './supervisor.ts';
import { MpdCommands } from './view.ts';

export interface MpdClientOptions extends AddressOptions {
  /** Gets each line sent and received, with the password hidden. */
  log?: ((line: string) => void) | undefined;
}

/** A client that connects when first needed and reconnects for as long as something listens to it. */
export class MpdClient extends MpdCommands implements AsyncDisposable {
  readonly #slot: CoreSlot;
  readonly #newCore: () => Core;
  #closed: Promise<void> = Promise.resolve();
  /** Still tells about the server while the client is closed. */
  #lastConnection: ManagedConnection | undefined;

  /** Throws an MpdArgumentError if an option, `MPD_PORT` or `MPD_TIMEOUT` is not valid. */
  constructor(options: MpdClientOptions = {}) {
    const [resolved, log] = [resolveAddresses(options), options.log];
    const newCore = (): Core => new Core(resolved, log);
    const slot = { core: newCore() };
    super(slot);
    this.#slot = slot;
    this.#newCore = newCore;
  }

  get #supervisor(): Supervisor {
    return this.#slot.core.supervisor;
  }

  get #connection(): ManagedConnection | undefined {
    return this.state === 'closed' ? this.#lastConnection : this.#supervisor.connection;
  }

  get state(): ConnectionState {
    return this.#supervisor.state;
  }

  /** The protocol version in MPD's greeting, which may lag its release. Empty before the first connection. */
  get version(): string {
    return this.#connection?.version ?? '';
  }

  /** Where MPD was found, or else the first place to try. */
  get address(): string {
    return this.#connection?.address.label ?? this.#slot.core.firstAddress;
  }

  /** The connections that are open now, the main one first. */
  get connections(): ConnectionInfo[] {
    return this.#supervisor.connections;
  }

  atLeast(version: string): boolean {
    return isAtLeast(this.version, version);
  }

  /** Whether the server has this command, named as in the protocol, and lets this client use it. */
  supports(command: string): boolean {
    return this.#connection?.allowed.has(command.toLowerCase()) ?? false;
  }

  /**
   * Tries each address once and rejects if none answers, where a command would keep trying until its
   * timeout. It also rejects if the password is refused; the connection then stays up for `password()`.
   * After `close`, it starts as a new client with the same options would.
   */
  async connect(): Promise<void> {
    const error = await this.#supervisor.connect();
    if (error) throw error;
  }

  /** Closes until `connect`, and ends all listening. Edits on their way get a second to be answered; all else rejects. */
  close(): Promise<void> {
    if (this.state === 'closed') return this.#closed;
    const [supervisor, earlier] = [this.#supervisor, this.#closed];
    let finish!: (closing: Promise<void>) => void;
    const closed = new Promise<void>((resolve) => {
      finish = resolve;
    });
    // The new core goes in first, since a listener that hears `closed` may connect at once.
    this.#closed = closed;
    this.#lastConnection = supervisor.connection;
    this.#slot.core = this.#newCore();
    this.#supervisor.succeed(closed);
    finish(supervisor.close().then(() => earlier));
    return closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
