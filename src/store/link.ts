import { AckCode, type MpdClient } from '../mpd/index.ts';
import { complain, explain, isAck, say } from './messages.ts';
import { ask } from './prompt.ts';
import type { Link as LinkState, Store } from './state.ts';

/** What lies between the client and MPD, such as an SSH tunnel. The client knows only its near end. */
export interface Route {
  readonly name: string;
  /** Why MPD cannot be reached through it. */
  problem(): string;
  retry(): void;
}

/** Follows the connection, and asks for a password when MPD wants one. */
export class Link {
  route: Route | undefined;
  /** Called, before anything is read, when a new connection could not return to its partition. */
  onPartitionLost: (() => void) | undefined;
  readonly #store: Store;
  readonly #mpd: MpdClient;
  readonly #onUp: () => void;
  /** Why the last connection ended. */
  #loss: string | undefined;

  constructor(store: Store, mpd: MpdClient, onUp: () => void) {
    this.#store = store;
    this.#mpd = mpd;
    this.#onUp = onUp;
  }

  start(): void {
    this.#set('connecting');
    this.#mpd.on('connection', ({ state, error }) => {
      if (isAck(error, AckCode.Password)) this.#lock('MPD does not accept the password');
      else if (state === 'connected') this.#enter(error);
      else if (state !== 'closed' && (error || state === 'reconnecting')) {
        const problem = error ? explain(error) : this.#store.getState().link.problem;
        if (problem && this.#store.getState().link.phase === 'up') this.#loss = problem;
        this.#set('down', this.route?.problem() ?? problem);
      }
    });
    if (this.#mpd.state === 'connected') this.#enter();
  }

  /** Uses the present connection and no later one, on which the same ids could be other songs. */
  holdOnce(): void {
    this.#set('up');
    this.#mpd.on('connection', ({ state }) => {
      if (state === 'connected' || state === 'closed') return;
      this.#set('down');
      void this.#mpd.close();
    });
  }

  /** Cuts short the wait before the next attempt. A failure arrives as an event. */
  connectNow(): void {
    this.#mpd.connect().catch(() => undefined);
  }

  routeFailed(): void {
    if (this.#store.getState().link.phase === 'down') this.#set('down', this.route?.problem());
  }

  /** Holds back keys and reads while `change` runs, then has everything read again. */
  async paused(change: () => Promise<void>): Promise<void> {
    if (this.#store.getState().link.phase !== 'up') throw new Error('The connection was lost');
    this.#set('connecting');
    try {
      await change();
    } finally {
      const { phase } = this.#store.getState().link;
      if (phase === 'connecting' || phase === 'up') this.#enter();
    }
  }

  askPassword(label = 'Password: '): void {
    if (this.#store.getState().prompt?.question.secret) return;
    ask(this.#store, { label, secret: true, onSubmit: (password) => this.#logIn(password) });
  }

  async #logIn(password: string): Promise<void> {
    try {
      await this.#mpd.password(password);
      say(this.#store, 'Logged in');
      // Without rights, the connection could not return to its partition.
      const partition = this.#store.getState().status?.partition ?? 'default';
      const returning = partition === 'default' ? undefined : this.#mpd.partition(partition);
      this.#enter(await returning?.catch((error: unknown) => error));
    } catch (error) {
      if (isAck(error, AckCode.Password)) this.askPassword('Wrong password. Try again: ');
      else complain(this.#store, error);
    }
  }

  #enter(problem?: unknown): void {
    if (!this.#mpd.supports('status')) {
      this.#lock('MPD wants a password');
      return;
    }
    if (this.#store.getState().link.phase === 'down') this.#sayConnected();
    this.#loss = undefined;
    if (problem) this.onPartitionLost?.();
    this.#set('up');
    this.#onUp();
  }

  /** A break may be over before anyone could read of it, so its cause is told again. */
  #sayConnected(): void {
    const cause = this.#loss?.replace(`MPD at ${this.#mpd.address}`, 'MPD');
    say(this.#store, `Connected to ${this.#address}${cause ? ` · ${cause}` : ''}`);
  }

  #lock(problem: string): void {
    this.#set('locked', problem);
    this.askPassword();
  }

  get #address(): string {
    return this.route?.name ?? this.#mpd.address;
  }

  #set(phase: LinkState['phase'], problem?: string): void {
    this.#store.setState({ link: { phase, problem, address: this.#address } });
  }
}
