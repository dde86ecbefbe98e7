import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import type { ByteVector, IFileAbstraction, IStream, SeekOrigin } from 'node-taglib-sharp';
import { writeAll } from './bytes.ts';
import { taglib } from './taglib.ts';

/** An open file from `offset` on, for the library, whose own stream needs a UTF-8 path and overlooks short writes. */
export function taglibFile(fd: number, offset = 0): IFileAbstraction {
  const { Begin, Current } = taglib().SeekOrigin;
  const stream: IStream = {
    canWrite: true,
    position: 0,
    get length(): number {
      return fstatSync(fd).size - offset;
    },
    close: () => undefined,
    read(buffer: Uint8Array, start: number, length: number): number {
      const got = readSync(fd, buffer, start, length, offset + stream.position);
      stream.position += got;
      return got;
    },
    write(buffer: Uint8Array | ByteVector, start: number, length: number): number {
      const bytes = buffer instanceof Uint8Array ? buffer : buffer.toByteArray();
      writeAll(fd, bytes.subarray(start, start + length), offset + stream.position);
      stream.position += length;
      return length;
    },
    seek(distance: number, origin: SeekOrigin): void {
      stream.position =
        distance + (origin === Begin ? 0 : origin === Current ? stream.position : stream.length);
    },
    setLength: (length) => ftruncateSync(fd, offset + length),
  };
  return { name: 'copy', readStream: stream, writeStream: stream, closeStream: () => undefined };
}
