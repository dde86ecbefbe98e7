/** Counts work under way, so that tests, one-shot commands and quitting can wait for quiet. */
export class Tasks {
  readonly #running = new Set<Promise<unknown>>();
  readonly #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    this.#onError = onError;
  }

  get busy(): boolean {
    return this.#running.size > 0;
  }

  add(work: Promise<unknown>): Promise<void> {
    const task: Promise<void> = work
      .then(() => undefined, this.#onError)
      .finally(() => this.#running.delete(task));
    this.#running.add(task);
    return task;
  }

  async settled(): Promise<void> {
    while (this.busy) await Promise.all(this.#running);
  }

  /** A trigger for `job`: calls made while it runs merge into one more run. */
  coalesced(job: () => Promise<void>): () => Promise<void> {
    let running: Promise<void> | undefined;
    let wanted = false;
    const loop = async (): Promise<void> => {
      await undefined;
      while (wanted) {
        wanted = false;
        await job().catch(this.#onError);
      }
      running = undefined;
    };
    return () => {
      wanted = true;
      running ??= this.add(loop());
      return running;
    };
  }
}
