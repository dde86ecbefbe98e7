// The worker thread's entry, bundled by itself as `tag-worker.js`.
import { parentPort } from 'node:worker_threads';
import { skipped } from '../../model/tags/skip.ts';
import { copyWithEdit, readTags } from './file-work.ts';
import type { Answer, Request } from './thread.ts';

function answer({ target, copy }: Request): Answer {
  try {
    return { value: copy ? copyWithEdit(target, copy.edit, copy.path) : readTags(target) };
  } catch (error) {
    return { skip: skipped(target.file, error) };
  }
}

parentPort?.on('message', (request: Request) => parentPort?.postMessage(answer(request)));
