import { callSafely } from './emitter.ts';

/** Starts producing values for `publish`, and gives the function that stops. */
type Source<T> = (publish: (value: T) => void) => () => void;

/** Shares one source among all listeners, and runs it only while there are any. */
export class Feed<T> {
  readonly #source: Source<T>;
  readonly #entries = new Set<{ listener: (value: T) => void }>();
  #stop: (() => void) | undefined;

  constructor(source: Source<T>) {
    this.#source = source;
  }

  on(listener: (value: T) => void): () => void {
    const entry = { listener };
    this.#entries.add(entry);
    this.#stop ??= this.#source((value) => {
      for (const each of [...this.#entries]) {
        if (this.#entries.has(each)) callSafely(() => each.listener(value));
      }
    });
    return () => {
      if (!this.#entries.delete(entry) || this.#entries.size > 0) return;
      this.#stop?.();
      this.#stop = undefined;
    };
  }
}
