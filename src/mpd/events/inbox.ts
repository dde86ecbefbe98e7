import { Fifo } from '../wire/fifo.ts';

/** Values for `for await`, kept until they are read. Leaving the loop, or disposing, stops them. */
export interface Inbox<T> extends AsyncIterableIterator<T>, AsyncDisposable {
  return(): Promise<IteratorResult<T>>;
}

const DONE = { done: true, value: undefined } as const;

export class OpenInbox<T> implements Inbox<T> {
  readonly #values = new Fifo<IteratorResult<T>>();
  readonly #readers = new Fifo<(result: IteratorResult<T> | Promise<never>) => void>();
  readonly #release: () => Promise<void> | undefined;
  #isOpen = true;
  #released: Promise<void> | undefined;
  #failure: { reason: unknown } | undefined;

  constructor(release: () => Promise<void> | undefined) {
    this.#release = release;
  }

  push(value: T): void {
    const reader = this.#readers.shift();
    if (reader) reader({ done: false, value });
    else this.#values.push({ done: false, value });
  }

  /** Nothing more will come. What has come can still be read. */
  end(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#released = this.#release();
    for (const reader of this.#readers.takeAll()) reader(this.#last());
  }

  /** The next read rejects. */
  fail(reason: unknown): void {
    this.#values.takeAll();
    this.#failure = { reason };
    this.end();
  }

  async next(): Promise<IteratorResult<T>> {
    return (
      this.#values.shift() ??
      (this.#isOpen ? new Promise((resolve) => this.#readers.push(resolve)) : this.#last())
    );
  }

  async return(): Promise<IteratorResult<T>> {
    this.#values.takeAll();
    this.#failure = undefined;
    this.end();
    await this.#released;
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.return();
  }

  #last(): IteratorResult<T> | Promise<never> {
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure.reason) : DONE;
  }
}
