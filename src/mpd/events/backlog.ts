import type { Request } from '../wire/request.ts';

/** Counts the requests that have no answer yet. */
export class Backlog {
  readonly #waiters = new Set<() => void>();
  #size = 0;

  add(request: Request): void {
    const { onSettled } = request;
    this.#size++;
    request.onSettled = () => {
      onSettled?.();
      this.#size--;
      this.#checkSoon();
    };
  }

  /** Gives the function that stops waiting. */
  onDrained(waiter: () => void): () => void {
    this.#waiters.add(waiter);
    this.#checkSoon();
    return () => this.#waiters.delete(waiter);
  }

  /** Checks in the next turn of the event loop, so that a task between two requests still counts as busy. */
  #checkSoon(): void {
    if (this.#size > 0 || this.#waiters.size === 0) return;
    setImmediate(() => {
      if (this.#size === 0) for (const waiter of this.#waiters) waiter();
    });
  }
}
