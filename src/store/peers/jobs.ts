import { hostname } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../../backend/backend.ts';
import { isLinkError, unlessRefused } from '../../backend/errors.ts';
import { Listeners } from '../../system/listeners.ts';
import type { Tasks } from '../../system/tasks.ts';
import type { ServerChanges } from '../session/server-changes.ts';
import { RollCall } from './roll-call.ts';

/** What only one tacet may do for a partition. Hooks are a job on each machine. */
export type Job = 'timers' | 'endless' | 'counts' | 'scrobbles' | 'hooks';

export type Role = 'daemon' | 'player';

/** A tacet's offer to do a job. */
export interface Offer {
  readonly channel: string;
  readonly job: string;
  readonly role: Role;
  /** Sorts by when that tacet started. */
  readonly since: string;
  readonly host: string;
  readonly pid: number;
}

export interface PeerOptions {
  readonly backend: Backend;
  readonly tasks: Tasks;
  readonly changes: ServerChanges;
  /** Resolves when the first rows have come. Nothing may go before those. */
  whenFree(): Promise<void> | undefined;
}

const OFFER = /^tacet:([a-z]+):(daemon|player):(\w+):([\w.-]*):(\d+)$/;

const LEAVING_MS = 500;

let made = 0;

/** The offers among a server's channels. For each job the first is that of its holder: a daemon, else the oldest. */
function offersIn(channels: readonly string[]): Offer[] {
  return channels.toSorted().flatMap((channel) => {
    const [, job, role, since = '', host = '', pid] = OFFER.exec(channel) ?? [];
    return job ? { channel, job, role: role as Role, since, host, pid: Number(pid) } : [];
  });
}

/**
 * Settles who does each job. Every tacet that would do it subscribes to a channel that names it, and the first name
 * wins. MPD drops a channel with its connection, but tells nobody, so whoever is about to act asks again.
 */
export class Jobs {
  /** The offers have changed. */
  readonly events = new Listeners<void>();
  readonly #backend: Backend;
  readonly #tasks: Tasks;
  readonly #rollCall: RollCall;
  readonly #since: string;
  readonly #identity: string;
  readonly #host = hostname()
    .replace(/[^\w.-]/g, '_')
    .slice(0, 40);
  readonly #offered = new Set<Job>();
  readonly #subscribed = new Set<Job>();
  readonly #announce: () => Promise<void>;
  #offers: readonly Offer[] = [];
  #isOnline = false;
  /** On this connection. */
  #hasRead = false;

  constructor({ backend, tasks, changes, whenFree }: PeerOptions, role: Role) {
    this.#backend = backend;
    this.#tasks = tasks;
    this.#rollCall = new RollCall(backend);
    this.#since = Date.now().toString(36).padStart(9, '0') + (made++).toString(36);
    this.#identity = `${role}:${this.#since}:${this.#host}:${process.pid}`;
    this.#announce = tasks.coalesced(async () => {
      await whenFree();
      await this.#subscribe();
    });
    changes.watch(['subscription'], (subsystems) => {
      if (!subsystems) this.#hasRead = false;
      this.#isOnline = true;
      void this.#announce();
    });
  }

  /** Without channels, each tacet acts as if it were alone. */
  get isShared(): boolean {
    return !this.#backend.lacks('channels');
  }

  /** Offers a job, or takes the offer back. */
  offer(job: Job, isOffered: boolean): void {
    if (isOffered === this.#offered.has(job)) return;
    if (isOffered) this.#offered.add(job);
    else this.#offered.delete(job);
    if (this.#isOnline) void this.#announce();
  }

  /** As last seen. */
  othersFor(job: Job): Offer[] {
    return this.#offers.filter((offer) => this.#isRival(offer, job));
  }

  /** Those who offer it now. */
  async offersFor(job: Job): Promise<Offer[]> {
    return (await this.read()).filter(
      (offer) => offer.channel === this.#channel(job) || this.#isRival(offer, job),
    );
  }

  /** At once if it was ours when last seen: a rival that comes is announced. `among` leaves out those who came later. */
  isOurs(job: Job, among?: readonly Offer[]): boolean | Promise<boolean> {
    const counts = ({ channel }: Offer): boolean => among?.some((offer) => offer.channel === channel) ?? true;
    const ahead = (): Offer[] =>
      this.othersFor(job).filter((rival) => counts(rival) && rival.channel < this.#channel(job));
    if (!this.#offered.has(job)) return false;
    if ((this.#hasRead || !this.isShared) && ahead().length === 0) return true;
    return this.read().then(async () => !(await this.isAnyAwake(job, ahead())));
  }

  async isAnyAwake(job: Job, rivals: readonly Offer[]): Promise<boolean> {
    // The answers come to our own channel.
    if (rivals.length > 0 && !this.#subscribed.has(job)) await this.#announce();
    const asked = rivals.map(({ channel }) => this.#rollCall.isAwake(channel, this.#channel(job)));
    return (await Promise.all(asked)).includes(true);
  }

  /** Does the work if the job is ours, at once if that is known. */
  do(job: Job, work: () => Promise<unknown> | undefined): void {
    const isOurs = this.isOurs(job);
    const done = isOurs instanceof Promise ? isOurs.then((ours) => ours && work()) : isOurs && work();
    if (done) void this.#tasks.add(done);
  }

  isOwn({ channel }: Offer): boolean {
    return channel.endsWith(`:${this.#identity}`);
  }

  /** Whether that tacet started before this one. */
  isOlder(offer: Offer): boolean {
    return !this.isOwn(offer) && offer.since <= this.#since;
  }

  async read(): Promise<readonly Offer[]> {
    const offers = offersIn((this.isShared && (await unlessRefused(this.#backend.mpd.channels()))) || []);
    const isSame =
      offers.length === this.#offers.length &&
      offers.every(({ channel }, at) => channel === this.#offers[at]?.channel);
    this.#offers = offers;
    this.#hasRead = true;
    if (!isSame) this.events.emit();
    return offers;
  }

  /** Lets the others know at once, which closing the connection would not. */
  async leave(): Promise<void> {
    this.#offered.clear();
    if (this.#isOnline && this.#offers.some((offer) => !this.isOwn(offer)))
      await Promise.race([this.#announce(), delay(LEAVING_MS, undefined, { ref: false })]);
  }

  #channel(job: Job): string {
    return `tacet:${job}:${this.#identity}`;
  }

  #isRival(offer: Offer, job: Job): boolean {
    return offer.job === job && !this.isOwn(offer) && (job !== 'hooks' || offer.host === this.#host);
  }

  /** The client subscribes again by itself after a reconnect. */
  async #subscribe(): Promise<void> {
    const { mpd } = this.#backend;
    if (!this.isShared) return;
    if (this.#offered.size > 0) this.#rollCall.listen();
    const changing = [...new Set([...this.#offered, ...this.#subscribed])].filter(
      (job) => this.#offered.has(job) !== this.#subscribed.has(job),
    );
    const change = async (job: Job): Promise<void> => {
      const joins = this.#offered.has(job);
      await unlessRefused(joins ? mpd.subscribe(this.#channel(job)) : mpd.unsubscribe(this.#channel(job)));
      if (joins) this.#subscribed.add(job);
      else this.#subscribed.delete(job);
    };
    await Promise.all([...changing.map(change), this.read()]).catch(
      (error) => isLinkError(error) || Promise.reject(error),
    );
  }
}
