import { pathToFileURL } from 'node:url';
import type { WorkerOptions } from 'node:worker_threads';
import { startWorker as startBeside } from '../../src/system/start-worker.ts';
import { BUILT_PROGRAM } from './build.ts';

/** Stands in for `startWorker`. A thread starts from its bundle in an eighth of the time that its source takes. */
export const startWorker = (bundle: string, _here: string, options: WorkerOptions) =>
  startBeside(bundle, pathToFileURL(BUILT_PROGRAM).href, options);
