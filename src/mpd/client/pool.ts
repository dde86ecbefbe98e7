import { MpdConnectionError, type MpdError } from '../errors.ts';
import { Fifo } from '../wire/fifo.ts';
import type { Request } from '../wire/request.ts';
import { Link, type LinkSettings } from './link.ts';

const MOST_LINKS = 3;
const RETRY_AFTER_REFUSAL = 5000;

/**
 * The side connections that belong to one main connection. Each runs one request at a time, so that a
 * reply which overflows MPD's buffer takes no other request down with it.
 */
export class Pool {
  readonly #main: Link;
  readonly #settings: LinkSettings;
  readonly #jobs = new Fifo<Request>();
  readonly #busy = new Set<Link>();
  readonly #free = new Set<Link>();
  readonly #closing = new AbortController();
  #opening = false;
  #refusedAt = -Infinity;

  constructor(main: Link, settings: LinkSettings) {
    this.#main = main;
    this.#settings = settings;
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
    for (const link of [...this.#busy, ...this.#free]) link.close(error);
  }

  /** Lets go of connections set up for an earlier session; one would keep its partition from being deleted. */
  retireOutdated(): void {
    for (const link of this.#free) {
      if (link.revision !== this.#settings.session.revision) link.retire();
    }
  }

  /** A read whose side connection broke gets one more try, as no event tells its caller of that loss. */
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
      const link = this.#take();
      if (!link) return;
      this.#jobs.shift();
      link.send(job, () => {
        if (!this.#busy.delete(link)) return;
        this.#free.add(link);
        queueMicrotask(() => this.#assign());
      });
    }
  }

  /** A link for the next job, or nothing if the job has to wait for one. */
  #take(): Link | undefined {
    const [link] = this.#free;
    if (link) {
      this.#free.delete(link);
      this.#busy.add(link);
      return link;
    }
    if (performance.now() - this.#refusedAt < RETRY_AFTER_REFUSAL)
      return this.#busy.size ? undefined : this.#main;
    if (!this.#opening && this.#busy.size < MOST_LINKS) void this.#open();
    return undefined;
  }

  async #open(): Promise<void> {
    const { signal } = this.#closing;
    this.#opening = true;
    const link = await Link.open(this.#main.address, {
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
    if (link && !link.problem && !signal.aborted) {
      this.#free.add(link);
    } else {
      link?.retire();
      this.#refusedAt = performance.now();
    }
    this.#assign();
  }
}
