import type { Address } from '../address.ts';
import { MpdConnectionError, type MpdError, MpdTimeoutError } from '../errors.ts';
import type { Emitter } from '../events/emitter.ts';
import type { Request } from '../wire/request.ts';
import type { ConnectionInfo, ConnectionState, Subsystem } from './events.ts';
import { type ConnectionSettings, ManagedConnection } from './managed-connection.ts';
import { Pool } from './pool.ts';
import { WaitingRoom } from './waiting-room.ts';

const FIRST_DELAY = 100;
const LONGEST_DELAY = 3000;
/** A connection that breaks sooner counts as one more failure, so that a flapping server is not hammered. */
const STABLE_AFTER = 500;
const LONGEST_FAREWELL = 1000;

/** Keeps a main connection up for as long as something needs one, and hands it the requests. */
export class Supervisor {
  state: ConnectionState = 'idle';
  /** The main connection, or the last one that there was. */
  connection: ManagedConnection | undefined;
  readonly #addresses: readonly Address[];
  readonly #settings: ConnectionSettings;
  readonly #events: Emitter;
  readonly #waiting: WaitingRoom;
  readonly #closing = new AbortController();
  /** There is a pool exactly while the main connection is up. */
  #pool: Pool | undefined;
  #attempt: Promise<MpdError | undefined> | undefined;
  #retryTimer: NodeJS.Timeout | undefined;
  /** The closing of the supervisor before this one, whose last edits must not be overtaken. */
  #predecessor: Promise<void> | undefined;
  #failures = 0;
  #error: MpdError | undefined;

  constructor(addresses: readonly Address[], settings: ConnectionSettings, events: Emitter) {
    this.#addresses = addresses;
    this.#settings = settings;
    this.#events = events;
    this.#waiting = new WaitingRoom(settings.timeout, (timeout) => {
      const tried = addresses.map(({ label }) => label).join(', ');
      return (
        this.#error ?? new MpdTimeoutError(`Cannot reach MPD. ${tried}: timed out after ${timeout / 1000} s`)
      );
    });
  }

  get connections(): ConnectionInfo[] {
    return this.#pool?.connections.map(({ info }) => info) ?? [];
  }

  /** Makes a new supervisor stand in for one that is closing: it counts as closed until `connect`. */
  succeed(predecessor: Promise<void>): void {
    this.state = 'closed';
    this.#predecessor = predecessor;
  }

  send(request: Request): void {
    if (this.state === 'closed') {
      request.reject(new MpdConnectionError('The client was closed; connect() opens it again'));
    } else if (this.#pool) {
      this.#dispatch(request, this.#pool);
    } else {
      if (request.options.wait === false && this.state !== 'connected') request.reject(this.#notConnected());
      else this.#waiting.add(request);
      this.wake();
    }
  }

  /** Starts connecting, unless the client is connected, connecting or closed. */
  wake(): void {
    if (this.state === 'idle') void this.connect();
  }

  /** Makes one attempt, or joins the one under way. Gives what went wrong, if anything did. */
  connect(): Promise<MpdError | undefined> {
    if (this.#closing.signal.aborted) return Promise.resolve(this.#closing.signal.reason);
    if (this.state === 'closed') this.state = 'idle';
    if (this.#pool) return Promise.resolve(this.connection?.problem);
    clearTimeout(this.#retryTimer);
    const attempt = this.#attempt ?? this.#tryAddresses();
    this.#attempt = attempt;
    if (this.state === 'idle') this.#enter(this.connection ? 'reconnecting' : 'connecting');
    return attempt;
  }

  async close(): Promise<void> {
    const error = new MpdConnectionError('The client was closed');
    const connection = this.#pool && this.connection;
    this.#closing.abort(error);
    clearTimeout(this.#retryTimer);
    this.#pool?.close(error);
    this.#pool = undefined;
    for (const request of this.#waiting.takeAll()) request.reject(error);
    this.#enter('closed');
    if (connection?.hasUnansweredWrites) {
      const timer = setTimeout(() => connection.close(error), LONGEST_FAREWELL);
      await connection.drained();
      clearTimeout(timer);
    }
    connection?.close(error);
  }

  #dispatch(request: Request, pool: Pool): void {
    if (request.options.background) pool.send(request);
    else this.connection?.send(request, () => pool.retireOutdated());
  }

  async #tryAddresses(): Promise<MpdError | undefined> {
    const { signal } = this.#closing;
    const failures: Error[] = [];
    if (this.#predecessor) await this.#predecessor;
    if (signal.aborted) return signal.reason;
    // Reconnect only to the address that worked, so that a restart does not switch to another server.
    for (const address of this.connection ? [this.connection.address] : this.#addresses) {
      const outcome = await this.#open(address).catch((error: Error) => error);
      if (signal.aborted) {
        if (outcome instanceof ManagedConnection) outcome.retire();
        return signal.reason;
      }
      if (outcome instanceof ManagedConnection) return this.#connected(outcome);
      failures.push(outcome);
    }
    const reasons = failures.map(({ message }) => message).join('; ');
    const error = new MpdConnectionError(`Cannot reach MPD. ${reasons}`, { cause: failures.at(-1)?.cause });
    this.#attempt = undefined;
    this.#retryLater(error);
    return error;
  }

  #open(address: Address): Promise<ManagedConnection> {
    return ManagedConnection.open(address, {
      ...this.#settings,
      role: 'main',
      signal: this.#closing.signal,
      onChange: (subsystems) => this.#events.emitChange(subsystems as Subsystem[]),
      onLogin: () => {
        if (this.#pool && this.#error !== this.connection?.problem)
          this.#enter('connected', this.connection?.problem);
      },
      onClose: (connection, error) => {
        if (connection === this.connection && this.#pool) this.#lost(connection, error);
      },
    });
  }

  #connected(connection: ManagedConnection): MpdError | undefined {
    const { problem } = connection;
    const isQuiet =
      this.state === 'connected' && !connection.isIdling && problem?.code === this.connection?.problem?.code;
    if (this.state === 'connected' && !isQuiet) this.#enter('reconnecting');
    if (this.state === 'closed') {
      connection.retire();
      return this.#closing.signal.reason;
    }
    const pool = new Pool(connection, this.#settings);
    this.connection = connection;
    this.#pool = pool;
    this.#attempt = undefined;
    // If the password or partition was refused, waiting requests would run with the wrong rights or in the
    // wrong partition. They are rejected, except from a new login onwards.
    let refusal = problem;
    for (const request of this.#waiting.takeAll()) {
      if (request.current?.name === 'password' && refusal?.command === 'password') refusal = undefined;
      if (refusal) request.reject(refusal);
      else this.#dispatch(request, pool);
    }
    if (!isQuiet) this.#enter('connected', problem);
    return problem;
  }

  #lost(connection: ManagedConnection, error: MpdError): void {
    this.#pool?.close(error);
    this.#pool = undefined;
    const wasStable = performance.now() - connection.openedAt >= STABLE_AFTER;
    if (wasStable) this.#failures = 0;
    // MPD drops a client that may not idle. It had no events to miss, so it reconnects at once.
    if (wasStable && !connection.isIdling && error.kind === 'connection' && this.#isNeeded)
      void this.connect();
    else this.#retryLater(error);
  }

  get #isNeeded(): boolean {
    return this.#events.hasListeners || !this.#waiting.isEmpty;
  }

  #retryLater(error: MpdError): void {
    this.#waiting.rejectImpatient(error);
    if (!this.#isNeeded) {
      this.#enter('idle', error);
      return;
    }
    const delay = Math.min(FIRST_DELAY * 2 ** this.#failures++, LONGEST_DELAY);
    this.#retryTimer = setTimeout(
      () => (this.#isNeeded ? this.connect() : this.#enter('idle', error)),
      delay,
    );
    this.#enter(this.connection ? 'reconnecting' : 'connecting', error);
  }

  #notConnected(): MpdError {
    const cause = this.#error;
    return new MpdConnectionError(`Not connected to MPD${cause ? ` (${cause.message})` : ''}`, { cause });
  }

  #enter(state: ConnectionState, error?: MpdError): void {
    this.state = state;
    this.#error = error;
    this.#events.emit('connection', error ? { state, error } : { state });
  }
}
