import type { AddressOptions } from '../../mpd/index.ts';
import { startWorker } from '../../system/start-worker.ts';
import type { Edition, Renewal } from './renewal.ts';

export interface WorkerJob {
  readonly login: AddressOptions;
  readonly renewal: Renewal;
}

/** Pages are garbage at once, so a small young heap costs little time and saves tens of megabytes. */
const YOUNG_HEAP_MEGABYTES = 6;

/** Renews the catalogue in a thread with a connection of its own. Undefined if that thread fails. */
export async function renewInThread(
  job: WorkerJob,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Edition | undefined> {
  signal.throwIfAborted();
  const worker = startWorker('catalogue-worker.js', import.meta.url, {
    workerData: job,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
  });
  const stop = (): void => void worker.terminate();
  let edition: Edition | undefined;
  worker.on('message', (message: Edition | number) => {
    if (typeof message === 'number') return onProgress(message);
    edition = message;
    stop();
  });
  worker.on('error', () => undefined);
  signal.addEventListener('abort', stop);
  // Its memory is free only once it has ended.
  await new Promise((ended) => worker.once('exit', ended));
  signal.removeEventListener('abort', stop);
  return edition;
}
