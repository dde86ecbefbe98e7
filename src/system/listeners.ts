/** Tells of things that happen, where the store tells only of how things are. */
export class Listeners<Event> {
  readonly #listeners = new Set<(event: Event) => void>();

  /** Gives the function that stops listening. */
  on(listener: (event: Event) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(event: Event): void {
    for (const listener of this.#listeners) listener(event);
  }
}
