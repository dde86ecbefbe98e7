import { MpdProtocolError } from '../errors.ts';

const MIB = 1024 * 1024;
const SHARE_OF_HEAP = 1 / 4;

/** Loaded by the first large reply, which most runs never see. */
let v8: typeof import('node:v8') | undefined;

/** Short lines make records many times their size, so a reply within its byte limit could still fill the heap. */
export class HeapGuard {
  #unchecked = 0;
  #usedBefore: number | undefined;

  /** Throws an MpdProtocolError once the reply being read has used more than `SHARE_OF_HEAP`. */
  count(bytes: number): void {
    this.#unchecked += bytes;
    if (this.#unchecked < MIB / 2) return;
    this.#unchecked = 0;
    if (!v8) {
      void import('node:v8').then((loaded) => {
        v8 = loaded;
      });
      return;
    }
    const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
    this.#usedBefore = Math.min(used, this.#usedBefore ?? used);
    const share = Math.floor((limit * SHARE_OF_HEAP) / MIB);
    if (used - this.#usedBefore > share * MIB)
      throw new MpdProtocolError(`MPD sent a reply over the limit of ${share} MiB of memory`);
  }

  endReply(): void {
    this.#unchecked = 0;
    this.#usedBefore = undefined;
  }
}
