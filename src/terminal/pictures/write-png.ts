import { deflateSync, gzipSync } from 'node:zlib';
import type { Bitmap } from './bitmap.ts';

const EIGHT_BIT_RGB = [8, 2, 0, 0, 0];
const DIFFERENCE_FROM_LEFT = 1;

function chunk(type: string, body: Uint8Array): Buffer {
  const bytes = Buffer.alloc(body.length + 12);
  bytes.writeUInt32BE(body.length);
  bytes.write(type, 4);
  bytes.set(body, 8);
  // zlib.crc32 needs Node 20.15; gzip's trailer holds the same checksum.
  const packed = gzipSync(bytes.subarray(4, -4), { level: 0 });
  bytes.writeUInt32BE(packed.readUInt32LE(packed.length - 8), bytes.length - 4);
  return bytes;
}

/** Leaves out the opacity. */
export function writePng({ width, height, data }: Bitmap): Buffer {
  const header = Buffer.concat([Buffer.alloc(8), Buffer.from(EIGHT_BIT_RGB)]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const rows = new Uint8Array(height * (1 + 3 * width));
  for (let y = 0, at = 0, out = 0; y < height; y++) {
    rows[out++] = DIFFERENCE_FROM_LEFT;
    for (let x = 0; x < width; x++, at += 4) {
      for (let sample = at; sample < at + 3; sample++)
        rows[out++] = (data[sample] as number) - (x > 0 ? (data[sample - 4] as number) : 0);
    }
  }
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 3 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
