// The worker thread's entry, bundled by itself as `picture-worker.js`.
import { parentPort, type TransferListItem } from 'node:worker_threads';
import { decodeImage } from '../../formats/images/decode.ts';
import { scaleToFit } from '../../formats/images/scale.ts';
import { encodePicture, roomIn } from './encode.ts';
import type { PictureAnswer, PictureTask, SampleTask } from './format.ts';

/** WebAssembly never shrinks its memory, and only the end of the thread is sure to free it. */
const MOST_GROWTH_BYTES = 24 * 2 ** 20;

const heldAtStart = process.memoryUsage().external;
const isSpent = (): boolean => process.memoryUsage().external - heldAtStart > MOST_GROWTH_BYTES;

function answer(result: PictureAnswer['result'], handedOver: TransferListItem[] = []): void {
  const spent = handedOver.length > 0 || isSpent();
  parentPort?.postMessage({ result, spent } satisfies PictureAnswer, handedOver);
}

async function sample({ source, side }: SampleTask): Promise<void> {
  answer(scaleToFit(await decodeImage(source, side), side, side));
}

parentPort?.on('message', async (task: PictureTask | SampleTask) => {
  try {
    if ('side' in task) return await sample(task);
    const { source, ...target } = task;
    const isFile = source instanceof Uint8Array;
    const bitmap = isFile ? await decodeImage(source, Math.max(...roomIn(target))) : source;
    if (!isFile || !isSpent()) return answer(encodePicture(bitmap, target));
    const data = new Uint8Array(bitmap.data);
    answer({ ...bitmap, data }, [data.buffer]);
  } catch (error) {
    answer((error as Error).message);
  }
});
