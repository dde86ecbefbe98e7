import type { MpdError } from '../errors.ts';

export const SUBSYSTEMS = [
  'database',
  'update',
  'stored_playlist',
  'playlist',
  'player',
  'mixer',
  'output',
  'options',
  'partition',
  'sticker',
  'subscription',
  'message',
  'neighbor',
  'mount',
] as const;

export type Subsystem = (typeof SUBSYSTEMS)[number];
export type ConnectionState = 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'closed';

export interface ConnectionEvent {
  state: ConnectionState;
  /** Why the link broke or an attempt failed. With `connected`: the password or partition was refused. */
  error?: MpdError;
}

/** The arguments that listeners get, by event. */
export interface MpdEvents extends Record<Subsystem, []> {
  connection: [event: ConnectionEvent];
  change: [subsystems: Subsystem[]];
}

type Listener = (...args: never) => void;

/** Runs the caller's code so that a throw surfaces as an uncaught exception and leaves the client intact. */
export function callSafely(call: () => void): void {
  try {
    call();
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

export class Emitter {
  readonly #entries = new Set<{ event: keyof MpdEvents; listener: Listener }>();

  get hasListeners(): boolean {
    return this.#entries.size > 0;
  }

  on<E extends keyof MpdEvents>(event: E, listener: (...args: MpdEvents[E]) => void): () => void {
    const entry = { event, listener };
    this.#entries.add(entry);
    return () => {
      this.#entries.delete(entry);
    };
  }

  emit<E extends keyof MpdEvents>(event: E, ...args: MpdEvents[E]): void {
    for (const entry of [...this.#entries]) {
      if (entry.event === event && this.#entries.has(entry))
        callSafely(() => entry.listener(...(args as never)));
    }
  }

  emitChange(subsystems: Subsystem[]): void {
    this.emit('change', subsystems);
    for (const subsystem of subsystems) {
      if (SUBSYSTEMS.includes(subsystem)) this.emit(subsystem);
    }
  }
}
