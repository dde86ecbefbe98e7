const LONGEST_STEP = 500;

/**
 * Measures waits by counting timer ticks. Time in which this process was stalled or suspended, and so
 * could not have heard the server, counts as one tick at most.
 */
export class AwakeClock {
  readonly #onTick: () => void;
  #timer: NodeJS.Timeout | undefined;
  #step = LONGEST_STEP;
  #now = 0;

  constructor(onTick: () => void) {
    this.#onTick = onTick;
  }

  /** Ticks until stopped, often enough to measure `timeout`. */
  run(timeout: number): void {
    const step = Math.min(LONGEST_STEP, Math.ceil(timeout / 4));
    if (this.#timer && step >= this.#step) return;
    this.stop();
    this.#step = step;
    this.#timer = setInterval(() => {
      this.#now += step;
      this.#onTick();
    }, step);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /** The start of a wait, rounded up to the next tick so that no wait is cut short. */
  mark(): number {
    return this.#now + this.#step;
  }

  since(mark: number): number {
    return this.#now - mark;
  }
}
