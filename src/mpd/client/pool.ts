import { MpdConnectionError, type MpdError } from '../errors.ts';
import { Fifo } from '../wire/fifo.ts';
import type { Request } from '../wire/request.ts';
import { type ConnectionSettings, ManagedConnection } from './managed-connection.ts';

const MOST_CONNECTIONS = 3;
const RETRY_AFTER_REFUSAL = 5000;

/**
 * The side connections that belong to one main connection. Each runs one request at a time, so that a
 * reply which overflows MPD's buffer takes no other request down with it.
 */
export class Pool {
  readonly #main: ManagedConnection;
  readonly #settings: ConnectionSettings;
  readonly #jobs = new Fifo<Request>();
  readonly #busy = new Set<ManagedConnection>();
  readonly #free = new Set<ManagedConnection>();
  readonly #closing = new AbortController();
  #opening = false;
  #refusedAt = -Infinity;

  constructor(main: ManagedConnection, settings: ConnectionSettings) {
    this.#main = main;
    this.#settings = settings;
  }

  get connections(): ManagedConnection[] {
    return [this.#main, ...this.#busy, ...this.#free];
  }

  /** The request sees the effect of every write given to the main connection before it. */
  send(request: Request): void {
    request.rescue = (error) => this.#rescue(request, error);
    const enqueue = (): void => {
      this.#jobs.push(request);
      this.#assign();
    };
    if (this.#main.hasUnansweredWrites) void this.#main.drained().then(enqueue);
    else enqueue();
  }

  close(error: MpdError): void {
    this.#closing.abort(error);
    this.#assign();
    for (const connection of [...this.#busy, ...this.#free]) connection.close(error);
  }

  /** Closes free connections whose setup is outdated: MPD cannot delete a partition that one is still in. */
  retireOutdated(): void {
    for (const connection of this.#free) {
      if (connection.revision !== this.#settings.setup.revision) connection.retire();
    }
  }

  /** Retries a read once if its side connection broke, since no event tells the caller of that loss. */
  #rescue(job: Request, error: unknown): boolean {
    job.rescue = undefined;
    const mayHaveOverflowed = !job.heard && job.commands.some(({ large }) => large);
    const isRead = !job.commands.some(({ writes }) => writes);
    if (
      !(error instanceof MpdConnectionError) ||
      !isRead ||
      mayHaveOverflowed ||
      this.#closing.signal.aborted
    )
      return false;
    this.#jobs.push(job);
    queueMicrotask(() => this.#assign());
    return true;
  }

  #assign(): void {
    const { signal } = this.#closing;
    this.retireOutdated();
    for (let job = this.#jobs.first; job; job = this.#jobs.first) {
      if (signal.aborted) job.reject(signal.reason);
      if (job.settled) {
        this.#jobs.shift();
        continue;
      }
      const connection = this.#take();
      if (!connection) return;
      this.#jobs.shift();
      connection.send(job, () => {
        if (!this.#busy.delete(connection)) return;
        this.#free.add(connection);
        queueMicrotask(() => this.#assign());
      });
    }
  }

  /** A connection for the next job, or nothing if the job has to wait for one. */
  #take(): ManagedConnection | undefined {
    const [connection] = this.#free;
    if (connection) {
      this.#free.delete(connection);
      this.#busy.add(connection);
      return connection;
    }
    if (performance.now() - this.#refusedAt < RETRY_AFTER_REFUSAL)
      return this.#busy.size ? undefined : this.#main;
    if (!this.#opening && this.#busy.size < MOST_CONNECTIONS) void this.#open();
    return undefined;
  }

  async #open(): Promise<void> {
    const { signal } = this.#closing;
    this.#opening = true;
    const connection = await ManagedConnection.open(this.#main.address, {
      ...this.#settings,
      role: 'side',
      signal,
      onClose: (closed) => {
        this.#busy.delete(closed);
        this.#free.delete(closed);
        queueMicrotask(() => this.#assign());
      },
    }).catch(() => undefined);
    this.#opening = false;
    if (connection && !connection.problem && !signal.aborted) {
      this.#free.add(connection);
    } else {
      connection?.retire();
      this.#refusedAt = performance.now();
    }
    this.#assign();
  }
}
