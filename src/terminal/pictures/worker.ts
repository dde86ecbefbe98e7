// The worker thread's entry, bundled by itself as `picture-worker.js`.
import { parentPort } from 'node:worker_threads';
import { decodeImage } from './decode.ts';
import { encodePicture } from './encode.ts';
import type { PictureRequest } from './format.ts';

parentPort?.on('message', (request: PictureRequest) => {
  try {
    parentPort?.postMessage(encodePicture(decodeImage(request.file), request));
  } catch (error) {
    parentPort?.postMessage((error as Error).message);
  }
});
