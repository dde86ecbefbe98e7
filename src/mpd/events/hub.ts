import { onAbort } from '../abort.ts';
import {
  type ConnectionState,
  MAIN_CONNECTION_EVENTS,
  type MainConnectionEvents,
  type MpdEvent,
  type MpdEvents,
  STATUS_EVENTS,
} from '../client/events.ts';
import type { Runner } from '../client/runner.ts';
import type { Supervisor } from '../client/supervisor.ts';
import { MpdArgumentError } from '../errors.ts';
import { Backlog } from './backlog.ts';
import { Channels } from './channels.ts';
import type { Emitter } from './emitter.ts';
import { type Inbox, OpenInbox } from './inbox.ts';
import { StatusWatch } from './status-watch.ts';

type Listener = (value: unknown) => void;
type Stop = () => void;

const CATCH_ALL = [...MAIN_CONNECTION_EVENTS, ...STATUS_EVENTS];
const KNOWN = new Set([...CATCH_ALL, 'tick', 'channel', '*']);

/** Joins listeners and iterators to the source of each event. */
export class Hub {
  readonly backlog = new Backlog();
  readonly status: StatusWatch;
  readonly #emitter: Emitter;
  readonly #supervisor: Supervisor;
  readonly #channels: Channels;

  constructor(emitter: Emitter, supervisor: Supervisor, mpd: Runner) {
    const isConnected = (): boolean => supervisor.state === 'connected';
    this.#emitter = emitter;
    this.#supervisor = supervisor;
    this.status = new StatusWatch(emitter, mpd, isConnected);
    this.#channels = new Channels(emitter, mpd, isConnected);
  }

  get state(): ConnectionState {
    return this.#supervisor.state;
  }

  on(event: string, listener: Listener, signal?: AbortSignal): Stop {
    checkEvent(event);
    if (signal?.aborted) return () => {};
    queueMicrotask(() => {
      if (this.#emitter.hasListeners) this.#supervisor.wake();
    });
    const stops = event === '*' ? this.#onEach(CATCH_ALL, listener) : [this.#attach(event, listener)];
    const stopAll = (): void => {
      for (const stop of stops) stop();
    };
    if (signal) {
      // The signal may outlive many closings, and would hold on to the listeners of each.
      const stopAtClose = this.#emitter.on('connection', ({ state }) => state === 'closed' && stopAll());
      stops.push(onAbort(signal, stopAll), stopAtClose);
    }
    return stopAll;
  }

  /** Calls `closed` when the client closes or `aborted` when the signal aborts; at once if that has happened. */
  onEnd(signal: AbortSignal | undefined, closed: () => void, aborted: (reason: unknown) => void): Stop[] {
    if (signal?.aborted) aborted(signal.reason);
    else if (this.state === 'closed') closed();
    else {
      const stop = this.#emitter.on('connection', ({ state }) => state === 'closed' && closed());
      return signal ? [stop, onAbort(signal, () => aborted(signal.reason))] : [stop];
    }
    return [];
  }

  events<E extends keyof MpdEvents>(types: readonly E[], signal?: AbortSignal): Inbox<MpdEvent<E>> {
    types.forEach(checkEvent);
    return this.#inbox<MpdEvent<E>>(signal, (push) =>
      this.#onEach(types.length > 0 ? [...new Set(types)] : CATCH_ALL, push as Listener),
    );
  }

  async listen(channel: string, signal?: AbortSignal): Promise<Inbox<string>> {
    signal?.throwIfAborted();
    const { joined, leave } = this.#channels.join(channel);
    const inbox = this.#inbox<string>(
      signal,
      (push) => [this.#channels.messages.on((each) => each.channel === channel && push(each.message))],
      leave,
    );
    let withdraw: Stop | undefined;
    try {
      await new Promise((resolve, reject) => {
        withdraw = signal && onAbort(signal, () => reject(signal.reason));
        joined.then(resolve, reject);
      });
      return inbox;
    } catch (error) {
      inbox.end();
      throw error;
    } finally {
      withdraw?.();
    }
  }

  #inbox<T>(
    signal: AbortSignal | undefined,
    fill: (push: (value: T) => void) => Stop[],
    release?: () => Promise<void>,
  ): OpenInbox<T> {
    const inbox = new OpenInbox<T>(() => {
      for (const stop of stops) stop();
      return release?.();
    });
    const stops = fill((value) => inbox.push(value));
    stops.push(
      ...this.onEnd(
        signal,
        () => inbox.end(),
        (reason) => inbox.fail(reason),
      ),
    );
    return inbox;
  }

  #onEach(types: readonly string[], listener: Listener): Stop[] {
    return types.map((type) => this.on(type, (value) => listener({ type, value })));
  }

  #attach(event: string, listener: Listener): Stop {
    if (event === 'tick') return this.status.onTick(listener);
    if (event === 'channel') return this.#channels.messages.on(listener);
    if (STATUS_EVENTS.includes(event)) return this.status.on(event, listener);
    return this.#emitter.on(event as keyof MainConnectionEvents, listener as () => void);
  }
}

function checkEvent(event: string): void {
  if (KNOWN.has(event)) return;
  // The names that other libraries use.
  const meant = String(event)
    .replace(/^(system|changed)-/, '')
    .replace(/^(system|changed)$/, 'change')
    .replace(/^(ready|connect|close|end|error|socket-(end|error))$/, 'connection');
  throw new MpdArgumentError(`There is no event "${event}"${KNOWN.has(meant) ? `. Write "${meant}"` : ''}`);
}
