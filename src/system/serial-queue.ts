/** Runs jobs one after another, whether or not the earlier ones fail. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  /** The result of the job that was added last. Compare it with an earlier reading to tell whether a job has come since. */
  get last(): Promise<unknown> {
    return this.#last;
  }

  run<T>(job: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(job, job);
    this.#last = result;
    return result;
  }

  /** Resolves when the jobs added so far have ended, however they went. */
  async idle(): Promise<void> {
    await this.#last.catch(() => undefined);
  }
}
