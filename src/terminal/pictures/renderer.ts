import type { Worker } from 'node:worker_threads';
import type { Bitmap } from '../../formats/images/bitmap.ts';
import { startWorker } from '../../system/start-worker.ts';
import type { PictureAnswer, PictureRequest, PictureTask, Rendering, SampleTask } from './format.ts';

const IDLE_MS = 3000;
const PATIENCE_MS = 30_000;
const HEAP_MEGABYTES = 256;
const YOUNG_MEGABYTES = 4;

/** Decodes, scales and encodes one picture at a time, in a thread that exists only while there is work. */
export class PictureRenderer {
  #worker: Worker | undefined;
  #timer: NodeJS.Timeout | undefined;
  #answer: ((result: PictureAnswer['result']) => void) | undefined;

  /** Takes the file's whole buffer away from the caller. Rejects with the reason, in words for the user. */
  async render({ file, ...target }: PictureRequest): Promise<Rendering> {
    let result = await this.#run({ ...target, source: file });
    while (typeof result !== 'string' && 'data' in result)
      result = await this.#run({ ...target, source: result });
    if (typeof result === 'string') throw new Error(result);
    return result;
  }

  /** The picture's pixels, scaled to fit a square. It takes the buffer and rejects as `render` does. */
  async sample(file: Uint8Array, side: number): Promise<Bitmap> {
    const result = await this.#run({ source: file, side });
    if (typeof result === 'string') throw new Error(result);
    return result as Bitmap;
  }

  stop(reason = 'it takes too long to decode'): void {
    clearTimeout(this.#timer);
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#answer?.(reason);
  }

  /** The task's source is handed over, not copied. */
  #run(task: PictureTask | SampleTask): Promise<PictureAnswer['result']> {
    const { buffer } = task.source instanceof Uint8Array ? task.source : task.source.data;
    this.#worker ??= this.#start();
    this.#worker.postMessage(task, [buffer as ArrayBuffer]);
    this.#stopAfter(PATIENCE_MS);
    return new Promise((resolve) => {
      this.#answer = resolve;
    });
  }

  #stopAfter(milliseconds: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.stop(), milliseconds);
  }

  #start(): Worker {
    const worker = startWorker('picture-worker.js', import.meta.url, {
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    worker.on('message', async ({ result, spent }: PictureAnswer) => {
      if (worker !== this.#worker) return;
      this.#stopAfter(IDLE_MS);
      if (spent) {
        this.#worker = undefined;
        await worker.terminate();
      }
      this.#answer?.(result);
    });
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (worker === this.#worker)
        this.stop(code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it needs too much memory' : message);
    });
    return worker;
  }
}
