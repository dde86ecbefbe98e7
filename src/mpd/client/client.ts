import { type AddressOptions, resolveAddresses } from '../address.ts';
import { isAtLeast } from '../protocol/version.ts';
import { Core } from './core.ts';
import type { ConnectionState } from './events.ts';
import type { Supervisor } from './supervisor.ts';
import { MpdCommands } from './view.ts';

export interface MpdClientOptions extends AddressOptions {
  /** Gets each line sent and received, with the password hidden. */
  log?: ((line: string) => void) | undefined;
}

/** A client that connects when first needed and reconnects for as long as something listens to it. */
export class MpdClient extends MpdCommands implements AsyncDisposable {
  readonly #core: Core;
  readonly #supervisor: Supervisor;
  #closed: Promise<void> | undefined;

  /** Throws an MpdArgumentError if an option, `MPD_PORT` or `MPD_TIMEOUT` is not valid. */
  constructor(options: MpdClientOptions = {}) {
    const core = new Core(resolveAddresses(options), options.log);
    super(core);
    this.#core = core;
    this.#supervisor = core.supervisor;
  }

  get state(): ConnectionState {
    return this.#supervisor.state;
  }

  /** The protocol version in MPD's greeting, which may lag its release. Empty before the first connection. */
  get version(): string {
    return this.#supervisor.connection?.version ?? '';
  }

  /** Where MPD was found, or else the first place to try. */
  get address(): string {
    return this.#supervisor.connection?.address.label ?? this.#core.firstAddress;
  }

  atLeast(version: string): boolean {
    return isAtLeast(this.version, version);
  }

  /** Whether the server has this command, named as in the protocol, and lets this client use it. */
  supports(command: string): boolean {
    return this.#supervisor.connection?.allowed.has(command.toLowerCase()) ?? false;
  }

  /**
   * Tries each address once and rejects if none answers, where a command would keep trying until its
   * timeout. It also rejects if the password is refused; the connection then stays up for `password()`.
   */
  async connect(): Promise<void> {
    const error = await this.#supervisor.connect();
    if (error) throw error;
  }

  /** Closes for good. Edits already on their way get a second to be answered; all else rejects. */
  close(): Promise<void> {
    if (this.state !== 'closed') this.#closed = this.#supervisor.close();
    return this.#closed ?? Promise.resolve();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
