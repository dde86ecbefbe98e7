import { isAck, isLinkError, unlessRefused } from '../../backend/errors.ts';
import { AckCode } from '../../mpd/index.ts';
import { parseJson } from '../../system/json.ts';
import type { PeerOptions } from './jobs.ts';

export type OrderName = 'sleep' | 'stop-after' | 'endless';

/** One standing order, as one tacet holds it. Any client can send a value, so `take` has to check it. */
export interface Keeper {
  /** Null while there is none. */
  value(): unknown;
  /** `isNew`: it has just been given, and is not only passed on. */
  take(value: unknown, isNew: boolean): void;
}

/** Any client can write to the channel, so `#receive` checks each field. */
interface Message {
  readonly from?: unknown;
  readonly name?: unknown;
  readonly value?: unknown;
  /** Of two values, that with the later time holds. */
  readonly at?: unknown;
  readonly isNew?: unknown;
  /** A newcomer asks for the orders in force. */
  readonly asks?: unknown;
}

const CHANNEL = 'tacet:orders';

/** Timers and endless play. Every lasting tacet of a partition has a copy of each, so any can take over. */
export class Orders {
  readonly #options: PeerOptions;
  readonly #id = Math.random().toString(36).slice(2);
  readonly #keepers = new Map<unknown, Keeper>();
  readonly #givenAt = new Map<unknown, number>();
  #isSubscribed = false;

  constructor(options: PeerOptions) {
    this.#options = options;
  }

  keep(name: OrderName, keeper: Keeper): void {
    if (this.#keepers.size === 0) this.#listen();
    this.#keepers.set(name, keeper);
  }

  /** Tells the others. False if the password does not allow that, or there is nobody. */
  async give(name: OrderName, value: unknown): Promise<boolean> {
    const at = Math.max(Date.now(), (this.#givenAt.get(name) ?? 0) + 1);
    this.#givenAt.set(name, at);
    return this.#send({ name, value, at, isNew: true });
  }

  /** Whether anyone has given or withdrawn it, as far as this tacet has heard. */
  isGiven(name: OrderName): boolean {
    return this.#givenAt.has(name);
  }

  /** The orders held so far, or just the one named, were for another partition or server. */
  forget(name?: OrderName): void {
    if (name === undefined) this.#givenAt.clear();
    else this.#givenAt.delete(name);
  }

  #listen(): void {
    const { client, mpd } = this.#options.backend;
    const join = async (): Promise<void> => {
      await this.#options.whenFree();
      if (this.#options.backend.lacks('channels')) return;
      if (!this.#isSubscribed) {
        this.#isSubscribed = (await unlessRefused(mpd.subscribe(CHANNEL).then(() => true))) === true;
        if (this.#isSubscribed)
          client.on(
            'channel',
            ({ channel, message }) =>
              channel === CHANNEL && this.#receive(parseJson<Message>(message, Object) ?? {}),
          );
      }
      await this.#send({ asks: true });
      // After a restart of MPD, others may have asked before we were back.
      this.#passOn();
    };
    this.#options.changes.watch([], () => this.#start(join()));
  }

  #receive({ from, name, value, at, isNew, asks }: Message): void {
    if (from === this.#id) return;
    if (asks) this.#passOn();
    const known = this.#givenAt.get(name) ?? 0;
    if (typeof at !== 'number' || !this.#keepers.has(name) || (at <= known && !isNew)) return;
    // The clock of whoever gave it may be behind.
    this.#givenAt.set(name, Math.max(at, known + 1));
    this.#keepers.get(name)?.take(value, isNew === true);
  }

  #passOn(): void {
    for (const [name, keeper] of this.#keepers) {
      const [value, at] = [keeper.value(), this.#givenAt.get(name)];
      if (at !== undefined || value !== null) this.#start(this.#send({ name, value, at: at ?? 1 }));
    }
  }

  #start(work: Promise<unknown>): void {
    void this.#options.tasks.add(work.catch((error) => isLinkError(error) || Promise.reject(error)));
  }

  async #send(message: Message): Promise<boolean> {
    const { mpd, client, lacks } = this.#options.backend;
    if (lacks('channels') || !client.supports('sendmessage')) return false;
    return mpd.sendMessage(CHANNEL, JSON.stringify({ ...message, from: this.#id })).then(
      () => true,
      (error) => (isAck(error, AckCode.NotFound) ? false : Promise.reject(error)),
    );
  }
}
