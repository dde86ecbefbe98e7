import { createHash, type Hash } from 'node:crypto';
import { fstatSync, readSync, writeSync } from 'node:fs';
import { Skip } from '../../model/tags/skip.ts';

const PIECE = 2 ** 20;
const MOST_AT_ONCE = 2 ** 27;
/** One for all files, so that memory does not wait for the collector. */
const piece = Buffer.allocUnsafeSlow(PIECE);

/** A full disk first takes a part of what is written, and fails only the next call. */
export function writeAll(fd: number, data: Uint8Array, position: number): void {
  for (let done = 0; done < data.length; )
    done += writeSync(fd, data, done, data.length - done, position + done);
}

/** An open file, read by position. */
export class Bytes {
  readonly size: number;
  readonly #fd: number;

  constructor(fd: number) {
    this.#fd = fd;
    this.size = fstatSync(fd).size;
  }

  /** Shorter where the file ends. */
  peek(position: number, length: number): Buffer {
    return this.read(Math.min(position, this.size), Math.max(0, Math.min(length, this.size - position)));
  }

  read(position: number, length: number): Buffer {
    if (position + length > this.size) throw new Skip('the file is cut short');
    if (length > MOST_AT_ONCE) throw new Skip('its tags are too large');
    return this.#fill(Buffer.allocUnsafe(length), position);
  }

  /** Each piece is valid until the next is taken. */
  *pieces(start: number, end = this.size): Generator<Buffer> {
    for (let at = start; at < end; at += PIECE)
      yield this.#fill(piece.subarray(0, Math.min(PIECE, end - at)), at);
  }

  hash(start: number, end = this.size, hash: Hash = createHash('sha1')): Hash {
    for (const part of this.pieces(start, end)) hash.update(part);
    return hash;
  }

  appendTo(fd: number, start: number, end = this.size): void {
    let position = fstatSync(fd).size;
    for (const part of this.pieces(start, end)) {
      writeAll(fd, part, position);
      position += part.length;
    }
  }

  #fill(buffer: Buffer, position: number): Buffer {
    for (let done = 0; done < buffer.length; ) {
      const got = readSync(this.#fd, buffer, done, buffer.length - done, position + done);
      if (got === 0) throw new Skip('the file changed meanwhile', true);
      done += got;
    }
    return buffer;
  }
}
