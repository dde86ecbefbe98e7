/**
 * A feature that is loaded on first use, so that it costs nothing at start-up:
 *
 *     const editor = new Lazy(async () => new (await import('./editor.ts')).Editor());
 *     (await editor.get()).open();
 *     editor.ifUsed((loaded) => loaded.close());
 */
export class Lazy<T> {
  readonly #load: () => Promise<T>;
  #loading: Promise<T> | undefined;
  #value: T | undefined;

  constructor(load: () => Promise<T>) {
    this.#load = load;
  }

  /** Whether `get` has been called. */
  get isUsed(): boolean {
    return this.#loading !== undefined;
  }

  /** Undefined until the loading has ended. */
  get value(): T | undefined {
    return this.#value;
  }

  get(): Promise<T> {
    this.#loading ??= this.#load().then((value) => {
      this.#value = value;
      return value;
    });
    return this.#loading;
  }

  /** Acts at once if the feature is loaded, and afterwards if it is loading. It never starts the loading. */
  ifUsed(act: (value: T) => unknown): void {
    if (this.#value !== undefined) act(this.#value);
    // Whoever called `get` hears of a failure.
    else void this.#loading?.then(act, () => undefined);
  }
}
