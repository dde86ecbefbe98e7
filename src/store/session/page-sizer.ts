import { clamp } from '../../system/clamp.ts';

/** How long a page may take beyond the link's own delay. An edit waits that long behind it. */
const PAGE_MS = 300;
const MOST_GROWTH = 4;

/** Sizes the pages of a long reading, one at a time, so that they leave room on a thin link. */
export class PageSizer {
  size: number;
  readonly #least: number;
  readonly #most: (waitMs: number) => number;
  /** The quickest page is the nearest to the link's own delay. */
  #quickest = Number.POSITIVE_INFINITY;

  /** `most` is told how long this thread had nothing to do but wait for the last page. */
  constructor(least: number, most: (waitMs: number) => number) {
    this.size = least;
    this.#least = least;
    this.#most = most;
  }

  /** Takes a page of `size` items that has just been asked for. */
  async timed<T>(page: Promise<T>): Promise<T> {
    const [sent, idle] = [performance.now(), performance.nodeTiming.idleTime];
    const result = await page;
    const elapsed = performance.now() - sent;
    this.#quickest = Math.min(this.#quickest, elapsed);
    const growth = Math.min(MOST_GROWTH, PAGE_MS / Math.max(1, elapsed - this.#quickest));
    this.size = clamp(
      Math.floor(this.size * growth),
      this.#least,
      this.#most(performance.nodeTiming.idleTime - idle),
    );
    return result;
  }
}
