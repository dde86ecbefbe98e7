import { deflateSync, gzipSync } from 'node:zlib';

/** Four bytes a pixel: red, green, blue and opacity. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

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

/** `rows` starts as zeros, so a pixel that equals its neighbour costs no write. */
function filterRow(pixels: DataView, from: number, width: number, rows: Uint8Array, to: number): void {
  rows[to] = DIFFERENCE_FROM_LEFT;
  for (let x = 0, left = 0; x < width; x++) {
    const pixel = pixels.getInt32(from + 4 * x, true);
    if (pixel === left) continue;
    for (let channel = 0; channel < 3; channel++)
      rows[to + 1 + 3 * x + channel] = (pixel >> (8 * channel)) - (left >> (8 * channel));
    left = pixel;
  }
}

/** Leaves out the opacity. */
export function writePng({ width, height, data }: Bitmap): Buffer {
  const header = Buffer.concat([Buffer.alloc(8), Buffer.from(EIGHT_BIT_RGB)]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const rows = new Uint8Array(height * (1 + 3 * width));
  const pixels = new DataView(data.buffer, data.byteOffset, data.length);
  for (let y = 0; y < height; y++) filterRow(pixels, 4 * width * y, width, rows, (1 + 3 * width) * y);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 3 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
