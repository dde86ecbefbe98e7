import { explain } from '../../backend/errors.ts';
import type { Notifier } from '../../store/session/notifier.ts';
import { BusyError } from '../../system/http/web-service.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { type Account, AccountError, ListenBrainz } from './api.ts';
import { Delivery } from './delivery.ts';
import type { Spool } from './spool.ts';
import type { TrackMetadata } from './submission.ts';

const RETRY_MS = { first: 5000, longest: 900_000 };

/** Empties the spool into one account. Its work is no task of the session, so quitting never waits for it. */
export class Sender {
  readonly #spool: Spool;
  readonly #notifier: Notifier;
  readonly #ending = new AbortController();
  readonly #api: ListenBrainz;
  readonly #tries = new SerialQueue();
  #isQueued = false;
  #playing: TrackMetadata | undefined;
  #timer: NodeJS.Timeout | undefined;
  #retryMs = RETRY_MS.first;
  #isLockedOut = false;
  #said: string | undefined;

  /** It begins once `earlier` has given back what it had claimed. */
  constructor(account: Account, spool: Spool, notifier: Notifier, earlier?: Promise<void>) {
    this.#spool = spool;
    this.#notifier = notifier;
    this.#api = new ListenBrainz(account, this.#ending.signal);
    void this.#tries.run(() => earlier);
  }

  /** Tries now. Resolves when that try is over, however it went. */
  send(): Promise<void> {
    if (!this.#isQueued) void this.#tries.run(() => this.#try());
    this.#isQueued = true;
    return this.#tries.idle();
  }

  /** Only the latest song is told, and only once: later it would not be true. */
  announce(playing: TrackMetadata): void {
    if (this.#isLockedOut) return;
    this.#playing = playing;
    void this.send();
  }

  stop(): Promise<void> {
    this.#ending.abort();
    clearTimeout(this.#timer);
    return this.#tries.idle();
  }

  async #try(): Promise<void> {
    this.#isQueued = false;
    clearTimeout(this.#timer);
    let isEmpty = false;
    try {
      const failure = await this.#sendSpool();
      isEmpty = (await this.#spool.list()).length === 0;
      const playing = this.#playing;
      this.#playing = undefined;
      if (playing) await this.#api.announce(playing);
      if (failure) throw failure;
      if (playing) this.#answered();
      if (isEmpty) this.#retryMs = RETRY_MS.first;
      else this.#retry();
    } catch (error) {
      if (this.#ending.signal.aborted) return;
      if (!this.#isQueued) this.#playing = undefined;
      this.#isLockedOut = error instanceof AccountError;
      if (!(error instanceof BusyError)) this.#complainOnce(`${explain(error)}. Listens are kept for later`);
      if (!isEmpty && !this.#isLockedOut) this.#retry(error instanceof BusyError ? error.until : undefined);
    }
  }

  /** Gives the error of a listen that still waits, which must not keep the playing song from being announced. */
  async #sendSpool(): Promise<Error | undefined> {
    await this.#spool.save();
    return new Delivery(this.#spool, this.#api, this.#ending.signal, {
      taken: () => this.#answered(),
      setAside: (message) => this.#notifier.complain(message),
    }).run();
  }

  #answered(): void {
    if (this.#said) this.#notifier.say('ListenBrainz works again');
    this.#said = undefined;
    this.#isLockedOut = false;
    this.#retryMs = RETRY_MS.first;
  }

  #complainOnce(problem: string): void {
    if (problem !== this.#said) this.#notifier.complain(problem);
    this.#said = problem;
  }

  #retry(at = Date.now() + this.#retryMs): void {
    if (this.#ending.signal.aborted) return;
    this.#timer = setTimeout(() => void this.send(), Math.max(0, at - Date.now())).unref();
    this.#retryMs = Math.min(RETRY_MS.longest, 2 * this.#retryMs);
  }
}
