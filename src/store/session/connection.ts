import { explain, isAck } from '../../backend/errors.ts';
import { whyTooOld } from '../../backend/open-backend.ts';
import { AckCode, type MpdClient } from '../../mpd/index.ts';
import { Listeners } from '../../system/listeners.ts';
import type { Notifier } from './notifier.ts';
import type { ServerChanges } from './server-changes.ts';
import type { SetState, StoreOf } from './slice.ts';

/** What lies between the client and MPD, such as an SSH tunnel. The client knows only its near end. */
export interface Route {
  readonly name: string;
  /** Why MPD cannot be reached through it. */
  problem(): string;
  retry(): void;
}

export interface ConnectionInfo {
  /** `locked`: MPD wants a password. */
  readonly phase: 'connecting' | 'up' | 'locked' | 'down';
  readonly address: string;
  readonly problem?: string | undefined;
}

export interface ConnectionSlice {
  readonly connection: ConnectionInfo;
  setConnection(connection: ConnectionInfo): void;
}

export function createConnectionSlice(set: SetState<ConnectionSlice>): ConnectionSlice {
  return {
    connection: { phase: 'connecting', address: '' },
    setConnection: (connection) => set({ connection }),
  };
}

export function isOnline({ connection }: Pick<ConnectionSlice, 'connection'>): boolean {
  return connection.phase === 'up';
}

/** While it is connecting, it is neither. */
export function isOffline({ connection }: Pick<ConnectionSlice, 'connection'>): boolean {
  return connection.phase === 'down' || connection.phase === 'locked';
}

/** Keeps `connection` in the store true, and has everything read again each time it comes up. */
export class ConnectionKeeper {
  route: Route | undefined;
  /** The one that MPD accepted from `logIn`. */
  typedPassword: string | undefined;
  /** Before anything is read, when a new connection could not return to its partition. */
  readonly partitionLost = new Listeners<void>();
  readonly #store: StoreOf<ConnectionSlice>;
  readonly #mpd: MpdClient;
  readonly #changes: ServerChanges;
  readonly #notifier: Notifier;
  /** Why the last connection ended. */
  #loss: string | undefined;

  constructor(
    store: StoreOf<ConnectionSlice>,
    client: MpdClient,
    changes: ServerChanges,
    notifier: Notifier,
  ) {
    this.#store = store;
    this.#mpd = client;
    this.#changes = changes;
    this.#notifier = notifier;
  }

  /** Why the shell cannot use the server that has answered. */
  get refusal(): Error | undefined {
    const problem = this.#mpd.supports('status')
      ? whyTooOld(this.#mpd)
      : 'MPD wants a password: set MPD_HOST to PASSWORD@HOST';
    return problem === undefined ? undefined : new Error(problem);
  }

  /** Connects, and follows the server from now on. */
  start(): void {
    this.#set('connecting');
    this.#mpd.on('change', (subsystems) => this.#changes.announce(subsystems));
    this.#mpd.on('connection', ({ state, error }) => {
      if (isAck(error, AckCode.Password)) this.#set('locked', 'MPD does not accept the password');
      else if (state === 'connected') this.#enter(error);
      else if (state !== 'closed' && (error || state === 'reconnecting')) {
        const problem = error ? explain(error) : this.#store.getState().connection.problem;
        if (problem && this.#store.getState().connection.phase === 'up') this.#loss = problem;
        this.#set('down', this.route?.problem() ?? problem);
      }
    });
    if (this.#mpd.state === 'connected') this.#enter();
  }

  /** In place of `start`, for a one-shot command. It follows nothing, and does not reconnect: ids would change. */
  async connectOnce(): Promise<void> {
    await this.#mpd.connect();
    const { refusal } = this;
    if (refusal) throw refusal;
    this.#set('up');
    this.#mpd.on('connection', ({ state }) => {
      if (state === 'connected' || state === 'closed') return;
      this.#set('down');
      void this.#mpd.close();
    });
  }

  /** Cuts short the wait before the next attempt. A failure arrives as an event. */
  connectNow(): void {
    // It would open a closed client again.
    if (this.#mpd.state !== 'closed') this.#mpd.connect().catch(() => undefined);
  }

  routeFailed(): void {
    if (this.#store.getState().connection.phase === 'down') this.#set('down', this.route?.problem());
  }

  /** Holds back keys and reads while `change` runs, then has everything read again. */
  async paused(change: () => Promise<void>): Promise<void> {
    if (this.#store.getState().connection.phase !== 'up') throw new Error('The connection was lost');
    this.#set('connecting');
    try {
      await change();
    } finally {
      const { phase } = this.#store.getState().connection;
      if (phase === 'connecting' || phase === 'up') this.#enter();
    }
  }

  /** Rejects if MPD refuses the password. `partition` is the one that was in use. */
  async logIn(password: string, partition = 'default'): Promise<void> {
    await this.#mpd.password(password);
    this.typedPassword = password;
    this.#notifier.say('Logged in');
    // Without rights, the connection could not return to its partition.
    const returning = partition === 'default' ? undefined : this.#mpd.partition(partition);
    this.#enter(await returning?.catch((error: unknown) => error));
  }

  #enter(problem?: unknown): void {
    if (!this.#mpd.supports('status')) {
      this.#set('locked', 'MPD wants a password');
      return;
    }
    const tooOld = whyTooOld(this.#mpd);
    if (tooOld) {
      this.#set('down', tooOld);
      return;
    }
    if (this.#store.getState().connection.phase === 'down') this.#sayConnected();
    this.#loss = undefined;
    if (problem) this.partitionLost.emit();
    this.#set('up');
    this.#changes.announce();
  }

  /** A break may be over before anyone could read of it, so its cause is told again. */
  #sayConnected(): void {
    const cause = this.#loss?.replace(`MPD at ${this.#mpd.address}`, 'MPD');
    this.#notifier.say(`Connected to ${this.#address}${cause ? ` · ${cause}` : ''}`);
  }

  get #address(): string {
    return this.route?.name ?? this.#mpd.address;
  }

  #set(phase: ConnectionInfo['phase'], problem?: string): void {
    this.#store.getState().setConnection({ phase, problem, address: this.#address });
  }
}
