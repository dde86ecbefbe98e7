import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import type { FileEdit, TaggedFile } from '../../model/tags/edit.ts';
import { Skip, type Skipped } from '../../model/tags/skip.ts';
import { startWorker } from '../../system/start-worker.ts';
import type { Copied, Target } from './file-work.ts';

export interface Request {
  readonly target: Target;
  readonly copy?: { readonly edit: FileEdit; readonly path: string };
}

export type Answer = { readonly value: TaggedFile | Copied } | { readonly skip: Skipped };

/** All of a file is garbage once it is done, so the heap need not grow ahead. */
const LIMITS = { maxYoungGenerationSizeMb: 4, maxOldGenerationSizeMb: 512 };

/** Reads and copies one file at a time. The thread never touches an original, so it may be ended at any moment. */
export class TagThread {
  #worker: Worker | undefined;

  read(target: Target, signal: AbortSignal): Promise<TaggedFile> {
    return this.#ask({ target }, signal) as Promise<TaggedFile>;
  }

  copy(target: Target, edit: FileEdit, path: string, signal: AbortSignal): Promise<Copied> {
    return this.#ask({ target, copy: { edit, path } }, signal) as Promise<Copied>;
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  async #ask(request: Request, signal: AbortSignal): Promise<TaggedFile | Copied> {
    signal.throwIfAborted();
    this.#worker ??= startWorker('tag-worker.js', import.meta.url, { resourceLimits: LIMITS }).on(
      'error',
      () => undefined,
    );
    this.#worker.postMessage(request);
    const [answer]: Answer[] = await once(this.#worker, 'message', { signal }).catch(async (error) => {
      await this.close();
      throw error;
    });
    if (answer && 'value' in answer) return answer.value;
    throw new Skip(answer?.skip.reason ?? '', answer?.skip.mayPass);
  }
}
