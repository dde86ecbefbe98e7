import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';

/** Writes to the terminal without blocking until `end`. `backedUp` is true while some text is still unsent. */
export interface TerminalWriter {
  readonly backedUp: boolean;
  write(text: string): void;
  /** Writes the last text before someone else uses the terminal. */
  end(text: string): void;
}

export interface OutputStream extends Writable {
  columns?: number;
  rows?: number;
  isTTY?: boolean;
  fd?: number;
}

interface TtyStream extends OutputStream {
  fd: number;
  _handle: { setBlocking(blocking: boolean): void };
}

const FIRST_RETRY_MS = 2;
const SLOWEST_RETRY_MS = 250;
/** How long giving the terminal back may wait for one that is not reading. */
const END_WAIT_MS = 2000;
/** Makes a terminal abandon a sequence that it has half received. */
const CANCEL = '\x18';

/** Whether the stream is a Unix terminal device and not a stand-in. */
export function isDevice(stream: OutputStream): stream is TtyStream {
  const { isTTY, fd, _handle } = stream as Partial<TtyStream>;
  return isTTY === true && fd !== undefined && !!_handle?.setBlocking && process.platform !== 'win32';
}

/** Writes to the descriptor itself: what Node's stream has queued can be neither dropped nor sent at exit. */
class DeviceWriter implements TerminalWriter {
  readonly #stream: TtyStream;
  readonly #onDrain: () => void;
  #unsent: Buffer = Buffer.alloc(0);
  #timer: NodeJS.Timeout | undefined;

  constructor(stream: TtyStream, onDrain: () => void) {
    this.#stream = stream;
    this.#onDrain = onDrain;
    // Node makes terminals blocking and has no public way back.
    stream._handle.setBlocking(false);
  }

  get backedUp(): boolean {
    return this.#unsent.length > 0;
  }

  write(text: string): void {
    const waiting = this.backedUp;
    this.#unsent = waiting ? Buffer.concat([this.#unsent, Buffer.from(text)]) : Buffer.from(text);
    if (waiting) return;
    this.#send();
    if (this.backedUp) this.#retry(FIRST_RETRY_MS);
  }

  end(text: string): void {
    clearTimeout(this.#timer);
    this.#unsent = Buffer.from(this.backedUp ? CANCEL + text : text);
    this.#send();
    const deadline = Date.now() + END_WAIT_MS;
    while (this.backedUp && Date.now() < deadline) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      this.#send();
    }
    this.#stream._handle?.setBlocking(true);
  }

  /** Returns whether the terminal took anything. */
  #send(): boolean {
    try {
      this.#unsent = this.#unsent.subarray(writeSync(this.#stream.fd, this.#unsent));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return false;
      // The terminal is gone, and a hangup is on its way.
      this.#unsent = Buffer.alloc(0);
    }
    return true;
  }

  #retry(delay: number): void {
    this.#timer = setTimeout(() => {
      const progressed = this.#send();
      if (!this.backedUp) this.#onDrain();
      else this.#retry(progressed ? FIRST_RETRY_MS : Math.min(delay * 2, SLOWEST_RETRY_MS));
    }, delay);
  }
}

function streamWriter(stream: Writable, onDrain: () => void): TerminalWriter {
  const write = (text: string): void => {
    if (stream.writable) stream.write(text);
  };
  stream.on('drain', onDrain);
  return {
    get backedUp(): boolean {
      return stream.writableNeedDrain;
    },
    write,
    end(text: string): void {
      stream.off('drain', onDrain);
      write(text);
    },
  };
}

export function openWriter(stream: OutputStream, onDrain: () => void): TerminalWriter {
  return isDevice(stream) ? new DeviceWriter(stream, onDrain) : streamWriter(stream, onDrain);
}
