import { clean } from '../../text/clean.ts';
import type { ListenBrainz } from './api.ts';
import type { Claim, Spool } from './spool.ts';

export interface DeliveryEvents {
  taken(): void;
  setAside(message: string): void;
}

/** After this many failures in a row the newest listens are tried, in case the oldest are all of one bad album. */
const FAILURES_BEFORE_NEWEST = 10;
/** After this many the server counts as down, so that an outage does not cost a request for every listen. */
const MAX_FAILURES = 20;

/**
 * One pass over the spool, which sends each listen in a request of its own.
 *
 * A reply such as HTTP 500 may mean a bad listen or a broken server, so the pass goes on to the next listen. Once
 * the server takes one, those that failed get a second try, and a listen that fails again is set aside. If the
 * server takes none, they all keep waiting.
 */
export class Delivery {
  readonly #spool: Spool;
  readonly #api: ListenBrainz;
  readonly #signal: AbortSignal;
  readonly #events: DeliveryEvents;
  /** The listens that have failed since the server last took one. */
  readonly #failures: { readonly name: string; readonly error: Error }[] = [];

  constructor(spool: Spool, api: ListenBrainz, signal: AbortSignal, events: DeliveryEvents) {
    this.#spool = spool;
    this.#api = api;
    this.#signal = signal;
    this.#events = events;
  }

  /** Gives the error of the first listen that failed and still waits. Throws if the server takes no listens now. */
  async run(): Promise<Error | undefined> {
    const files = await this.#spool.list();
    while (this.#failures.length < MAX_FAILURES) {
      const file = this.#failures.length < FAILURES_BEFORE_NEWEST ? files.shift() : files.pop();
      if (file === undefined) break;
      if (await this.#send(file, 'first'))
        for (const { name } of this.#failures.splice(0)) await this.#send(name, 'second');
    }
    return this.#failures[0]?.error;
  }

  /** True if the server took the listen. */
  async #send(file: string, attempt: 'first' | 'second'): Promise<boolean> {
    this.#signal.throwIfAborted();
    const claim = await this.#spool.claim(file);
    if (!claim) return false;
    try {
      const { listen, name } = claim;
      if (!listen) {
        await this.#setAside(claim, 'A spooled listen is damaged');
        return false;
      }
      const outcome = await this.#api.submit(listen);
      if (outcome.type === 'taken') {
        await this.#spool.remove(claim);
        this.#events.taken();
      } else if (outcome.type === 'failed' && attempt === 'first') {
        this.#failures.push({ name, error: outcome.error });
      } else {
        await this.#setAside(claim, `ListenBrainz refused "${clean(listen.track_metadata.track_name)}"`);
      }
      return outcome.type === 'taken';
    } finally {
      await this.#spool.release(claim);
    }
  }

  async #setAside(claim: Claim, reason: string): Promise<void> {
    this.#events.setAside(`${reason}; it is kept in ${await this.#spool.setAside(claim)}`);
  }
}
