// Libraries unpack all of a PNG before they convert it, which takes up to 128 MB more, and they refuse one that ends
// early or has a wrong checksum. This reads it a row at a time from Node's zlib.
import { constants, createInflateRaw } from 'node:zlib';
import { checkPixels, type Decoded } from '../bitmap.ts';
import { exifOrientation } from '../orientation.ts';

type Pass = readonly [left: number, top: number, across: number, down: number];
/** Writes the pixel with that number in an unfiltered row to that place among the pixels. */
type PixelWriter = (row: Uint8Array, pixel: number, out: number) => void;

const SIGNATURE_BYTES = 8;
const ZLIB_HEADER_BYTES = 2;
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE_TYPE = 3;
const ONE_PASS: readonly Pass[] = [[0, 0, 1, 1]];
const INTERLACED: readonly Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

function* chunksIn(file: Buffer): Generator<[type: string, body: Buffer]> {
  for (let at = SIGNATURE_BYTES; at + 8 <= file.length; at += 12 + file.readUInt32BE(at))
    yield [file.toString('latin1', at + 4, at + 8), file.subarray(at + 8, at + 8 + file.readUInt32BE(at))];
}

function firstChunk(file: Buffer, wanted: string): Buffer | undefined {
  for (const [type, body] of chunksIn(file)) if (type === wanted) return body;
  return undefined;
}

/** The rows' bytes, up to any damage. */
async function* unpacked(file: Buffer): AsyncGenerator<Buffer> {
  const inflater = createInflateRaw({ finishFlush: constants.Z_SYNC_FLUSH });
  let toSkip = ZLIB_HEADER_BYTES;
  for (const [type, body] of chunksIn(file)) {
    if (type !== 'IDAT') continue;
    inflater.write(body.subarray(toSkip));
    toSkip = Math.max(0, toSkip - body.length);
  }
  inflater.end();
  try {
    yield* inflater;
  } catch {
    // The rows that did not come stay transparent.
  }
}

function paeth(left: number, up: number, corner: number): number {
  const offLeft = Math.abs(up - corner);
  const offUp = Math.abs(left - corner);
  const offCorner = Math.abs(left + up - 2 * corner);
  return offLeft <= offUp && offLeft <= offCorner ? left : offUp <= offCorner ? up : corner;
}

function unfilter(filter: number | undefined, row: Uint8Array, above: Uint8Array, pixelBytes: number): void {
  if (!filter) return;
  for (let at = 0; at < row.length; at++) {
    const left = at < pixelBytes ? 0 : (row[at - pixelBytes] as number);
    const up = above[at] as number;
    let guess = filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
    if (filter === 4) guess = paeth(left, up, at < pixelBytes ? 0 : (above[at - pixelBytes] as number));
    row[at] = (row[at] as number) + guess;
  }
}

function pixelWriter(file: Buffer, type: number, depth: number, data: Uint8Array): PixelWriter {
  const channels = CHANNELS[type] as number;
  const most = 2 ** depth - 1;
  const scale = 255 / most;
  const transparency = firstChunk(file, 'tRNS');
  const sample = (row: Uint8Array, index: number): number => {
    if (depth === 8) return row[index] as number;
    if (depth === 16) return ((row[2 * index] as number) << 8) | (row[2 * index + 1] as number);
    return ((row[(index * depth) >> 3] as number) >> (8 - depth - ((index * depth) & 7))) & most;
  };
  if (type === PALETTE_TYPE) {
    const palette = firstChunk(file, 'PLTE');
    if (!palette) throw new Error('no palette');
    return (row, pixel, out) => {
      const entry = sample(row, pixel);
      for (let channel = 0; channel < 3; channel++) data[out + channel] = palette[3 * entry + channel] ?? 0;
      data[out + 3] = transparency?.[entry] ?? 255;
    };
  }
  const colorStep = channels > 2 ? 1 : 0;
  const clearColor =
    transparency?.length === 2 * channels
      ? [0, 1, 2].map((channel) => transparency.readUInt16BE(2 * channel * colorStep))
      : undefined;
  return (row, pixel, out) => {
    const first = pixel * channels;
    let isClear = clearColor !== undefined;
    for (let channel = 0; channel < 3; channel++) {
      const value = sample(row, first + channel * colorStep);
      isClear &&= value === clearColor?.[channel];
      data[out + channel] = value * scale + 0.5;
    }
    if (channels % 2 === 0) data[out + 3] = sample(row, first + channels - 1) * scale + 0.5;
    else data[out + 3] = isClear ? 0 : 255;
  };
}

export async function decodePng(file: Buffer): Promise<Decoded> {
  const header = firstChunk(file, 'IHDR');
  if (!header) throw new Error('no header');
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth, type] = [header.readUInt8(8), header.readUInt8(9)];
  checkPixels(width, height);
  const pixelBits = depth * (CHANNELS[type] ?? 0);
  if (pixelBits === 0 || ![1, 2, 4, 8, 16].includes(depth)) throw new Error('an unknown layout');
  const data = new Uint8Array(width * height * 4);
  const write = pixelWriter(file, type, depth, data);
  let rowsRead = 0;

  /** Hands out a buffer for each row with its filter byte, and takes its pixels when asked for the next. */
  function* rows(passes: readonly Pass[]): Generator<Uint8Array, undefined> {
    for (const [left, top, across, down] of passes) {
      const count = Math.ceil((width - left) / across);
      const length = 1 + Math.ceil((count * pixelBits) / 8);
      let [line, above] = [new Uint8Array(length), new Uint8Array(length)];
      for (let y = top; y < height && count > 0; y += down, rowsRead++) {
        yield line;
        const row = line.subarray(1);
        unfilter(line[0], row, above.subarray(1), Math.ceil(pixelBits / 8));
        for (let n = 0; n < count; n++) write(row, n, (y * width + left + n * across) * 4);
        [line, above] = [above, line];
      }
    }
  }

  const lines = rows(header.readUInt8(12) === 1 ? INTERLACED : ONE_PASS);
  let line = lines.next().value;
  let filled = 0;
  for await (const bytes of unpacked(file)) {
    for (let at = 0; line && at < bytes.length; ) {
      const copied = bytes.copy(line, filled, at);
      at += copied;
      filled = (filled + copied) % line.length;
      if (filled === 0) line = lines.next().value;
    }
    if (!line) break;
  }
  if (rowsRead === 0) throw new Error('no pixels');
  const exif = firstChunk(file, 'eXIf');
  return { width, height, data, orientation: exif && exifOrientation(exif) };
}
