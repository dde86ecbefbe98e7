import type { Worker } from 'node:worker_threads';
import { startWorker } from '../../threads/start-worker.ts';
import type { PictureRequest, Rendering } from './format.ts';

const IDLE_MS = 3000;
const PATIENCE_MS = 30_000;
const HEAP_MEGABYTES = 256;

/** Decodes, scales and encodes one picture at a time, in a thread that exists only while there is work. */
export class PictureRenderer {
  #worker: Worker | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** Takes the picture, or the reason why there is none. */
  #answer: ((result: Rendering | string) => void) | undefined;

  /** Rejects with the reason, in words for the user. */
  render(request: PictureRequest): Promise<Rendering> {
    this.#worker ??= this.#start();
    this.#worker.postMessage(request);
    this.#stopAfter(PATIENCE_MS);
    return new Promise((resolve, reject) => {
      this.#answer = (result) => (typeof result === 'string' ? reject(new Error(result)) : resolve(result));
    });
  }

  stop(reason = 'it takes too long to decode'): void {
    clearTimeout(this.#timer);
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#answer?.(reason);
  }

  #stopAfter(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.stop(), milliseconds);
  }

  #start(): Worker {
    const worker = startWorker('picture-worker.js', import.meta.url, {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    worker.on('message', (result: Rendering | string) => {
      if (worker !== this.#worker) return;
      this.#stopAfter(IDLE_MS);
      this.#answer?.(result);
    });
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (worker === this.#worker)
        this.stop(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it needs too much memory' : message);
    });
    return worker;
  }
}
