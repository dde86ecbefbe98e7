/** Runs jobs one after another, whether or not the earlier ones fail. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#last.then(job, job);
    this.#last = result;
    return result;
  }

  /** Whether no job has been added since the one that gave this promise. */
  isLast(result: Promise<unknown>): boolean {
    return this.#last === result;
  }
}
