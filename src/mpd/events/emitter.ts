import { type MainConnectionEvents, SUBSYSTEMS, type Subsystem } from '../client/events.ts';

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
  readonly #entries = new Set<{ event: keyof MainConnectionEvents; listener: Listener }>();

  get hasListeners(): boolean {
    return this.#entries.size > 0;
  }

  on<E extends keyof MainConnectionEvents>(
    event: E,
    listener: (...args: MainConnectionEvents[E]) => void,
  ): () => void {
    const entry = { event, listener };
    this.#entries.add(entry);
    return () => {
      this.#entries.delete(entry);
    };
  }

  emit<E extends keyof MainConnectionEvents>(event: E, ...args: MainConnectionEvents[E]): void {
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
