import { deflateSync, gzipSync } from 'node:zlib';

/** Sky, sun and land, each as 0xRRGGBB. */
export type Palette = [number, number, number];

const SIZE = 240;
const RIDGES = 3;

/** A PNG of a sun behind hills. The seed moves them. */
export function paintCover([sky, sun, land]: Palette, seed: number): Buffer {
  const rowBytes = 1 + 3 * SIZE; // Each row opens with its filter type, zero.
  const pixels = Buffer.alloc(SIZE * rowBytes);
  const sunX = SIZE * (0.5 + 0.22 * Math.sin(seed * 2.4));
  const sunY = SIZE * (0.4 + 0.1 * Math.cos(seed * 1.7));
  const radius = SIZE * (0.17 + 0.04 * Math.sin(seed));
  const skyByRow = Array.from({ length: SIZE }, (_, y) => mix(sky, sun, 0.8 * (y / SIZE) ** 2));

  for (let x = 0; x < SIZE; x++) {
    let bottom = SIZE;
    const fillUpTo = (top: number, colour: (y: number) => number): void => {
      for (; bottom > top; bottom--) {
        const rgb = colour(bottom - 1);
        const at = (bottom - 1) * rowBytes + 1 + 3 * x;
        pixels[at] = rgb >> 16;
        pixels[at + 1] = rgb >> 8;
        pixels[at + 2] = rgb;
      }
    };
    for (let ridge = 0; ridge < RIDGES; ridge++) {
      const wave = Math.sin((x / SIZE) * (3 + ((seed + ridge) % 4) * 2) + seed + ridge * 2);
      const shade = mix(land, sky, ridge * 0.3);
      fillUpTo(SIZE * (0.85 - 0.13 * ridge + 0.045 * wave), () => shade);
    }
    fillUpTo(0, (y) => ((x - sunX) ** 2 + (y - sunY) ** 2 < radius ** 2 ? sun : (skyByRow[y] ?? sky)));
  }
  return encodePng(pixels);
}

function mix(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 0xff) * (1 - share) + ((to >> shift) & 0xff) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

function encodePng(pixels: Buffer): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(SIZE, 0);
  header.writeUInt32BE(SIZE, 4);
  header.set([8, 2], 8); // Eight bits each of red, green and blue.
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type: string, data: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(data.length);
  const body = Buffer.concat([Buffer.from(type), data]);
  // zlib.crc32 needs Node 20.15, but gzip's trailer has always held the same checksum.
  const crc = gzipSync(body, { level: 0 }).subarray(-8, -4).reverse();
  return Buffer.concat([length, body, crc]);
}
