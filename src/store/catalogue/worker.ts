// The worker thread's entry, bundled by itself as `catalogue-worker.js`.
import { parentPort, workerData } from 'node:worker_threads';
import { arraysIn } from '../../model/catalogue/packed.ts';
import { CATALOGUE_TAGS } from '../../model/track.ts';
import { MpdClient } from '../../mpd/index.ts';
import { renew } from './renewal.ts';
import type { WorkerJob } from './thread.ts';

async function work({ login, renewal }: WorkerJob): Promise<void> {
  const client = new MpdClient(login);
  await client.connect();
  const mpd = client.with({ wait: false, tags: CATALOGUE_TAGS });
  const edition = await renew(mpd, renewal, (share) => parentPort?.postMessage(share));
  parentPort?.postMessage(
    edition,
    arraysIn(edition).map(({ buffer }) => buffer as ArrayBuffer),
  );
}

// A failure ends the thread, with an `error` event.
void work(workerData);
