import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import type { Tunnel } from '../../host/tunnel.ts';
import { type Feed, type Listener, reasonFor } from './feed.ts';

const PIPE_BYTES = 1 << 16;

export function openFifo(path: string, listener: Listener): Feed | undefined {
  let file: number;
  try {
    if (!statSync(path).isFIFO()) return void listener.onFailure('is not a fifo');
    file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    return void listener.onFailure(reasonFor(error as Error));
  }
  const buffer = Buffer.allocUnsafe(PIPE_BYTES);
  const read = (): number => {
    try {
      return readSync(file, buffer);
    } catch {
      // It is empty for now. If that lasts, it is reported as a stall.
      return 0;
    }
  };
  // What waited in the pipe was heard long ago.
  read();
  return {
    poll(): void {
      const length = read();
      if (length > 0) listener.onSound(buffer.subarray(0, length));
    },
    close: () => closeSync(file),
  };
}

export function openFarFifo(path: string, tunnel: Tunnel, listener: Listener): Feed {
  const word = path.replace(/\/.*/s, (rest) => `/'${rest.slice(1).replaceAll("'", "'\\''")}'`);
  const complaint = 'echo "there is no such fifo on that machine" >&2';
  const stream = tunnel.stream({ command: `test -p ${word} && exec cat ${word}; ${complaint}` });
  stream.on('data', listener.onSound).on('error', (error) => listener.onFailure(reasonFor(error)));
  return { close: () => stream.destroy() };
}
