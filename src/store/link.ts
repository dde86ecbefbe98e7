import { AckCode, type MpdClient } from '../mpd/index.ts';
import { complain, explain, isAck, say } from './messages.ts';
import { ask } from './prompt.ts';
import type { Link as LinkState, Store } from './state.ts';

/** Follows the connection, and asks for a password when MPD wants one. */
export class Link {
  readonly #store: Store;
  readonly #mpd: MpdClient;
  readonly #onUp: () => void;

  constructor(store: Store, mpd: MpdClient, onUp: () => void) {
    this.#store = store;
    this.#mpd = mpd;
    this.#onUp = onUp;
  }

  start(): void {
    this.#set('connecting');
    this.#mpd.on('connection', ({ state, error }) => {
      if (isAck(error, AckCode.Password)) this.#lock('MPD does not accept the password');
      else if (state === 'connected') this.#enter();
      else if (state !== 'closed' && (error || state === 'reconnecting')) {
        this.#set('down', error ? explain(error) : this.#store.getState().link.problem);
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

  askPassword(label = 'Password: '): void {
    if (this.#store.getState().prompt?.question.secret) return;
    ask(this.#store, { label, secret: true, onSubmit: (password) => this.#logIn(password) });
  }

  async #logIn(password: string): Promise<void> {
    try {
      await this.#mpd.password(password);
      say(this.#store, 'Logged in');
      this.#enter();
    } catch (error) {
      if (isAck(error, AckCode.Password)) this.askPassword('Wrong password. Try again: ');
      else complain(this.#store, error);
    }
  }

  #enter(): void {
    if (!this.#mpd.supports('status')) {
      this.#lock('MPD wants a password');
      return;
    }
    if (this.#store.getState().link.phase === 'down') say(this.#store, `Connected to ${this.#mpd.address}`);
    this.#set('up');
    this.#onUp();
  }

  #lock(problem: string): void {
    this.#set('locked', problem);
    this.askPassword();
  }

  #set(phase: LinkState['phase'], problem?: string): void {
    this.#store.setState({ link: { phase, problem, address: this.#mpd.address } });
  }
}
