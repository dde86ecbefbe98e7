import { inflateSync } from 'node:zlib';
import { type DecodedPng, decode as decodePng, hasPngSignature } from 'fast-png';
import jpeg from 'jpeg-js';

/** Four bytes a pixel: red, green, blue and one that is always 255. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

const MOST_PIXELS = 4096 * 4096;
const MOST_JPEG_MEGABYTES = 512;
const TOO_MANY_PIXELS = 'it has more than 4096 × 4096 pixels';
const PNG_CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** Shows through where a picture is transparent; dark and light artwork both stand out from it. */
const BACKDROP = 128;

class Refusal extends Error {}

/** Keeps only the chunks that hold pixels, once it is sure that they unpack to no more than the header says. */
function boundedPng(file: Buffer): Buffer {
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  if (file.toString('latin1', 12, 16) !== 'IHDR') throw new Error('no header');
  if (width * height > MOST_PIXELS) throw new Refusal(TOO_MANY_PIXELS);
  if (file.readUInt8(28) === 1 && file.readUInt8(24) < 8)
    throw new Refusal('it is an interlaced PNG of under 8 bits');
  const kept = [file.subarray(0, 33)];
  const packed: Buffer[] = [];
  for (let at = 33; at + 12 <= file.length; ) {
    const chunk = file.subarray(at, at + 12 + file.readUInt32BE(at));
    const type = chunk.toString('latin1', 4, 8);
    if (['PLTE', 'tRNS', 'IDAT', 'IEND'].includes(type)) kept.push(chunk);
    if (type === 'IDAT') packed.push(chunk.subarray(8, -4));
    at += chunk.length;
  }
  const rowBytes = Math.ceil((width * (PNG_CHANNELS[file.readUInt8(25)] ?? 4) * file.readUInt8(24)) / 8);
  // Interlacing adds filter bytes and padding to each row.
  inflateSync(Buffer.concat(packed), { maxOutputLength: (rowBytes + 8) * (height + 8) });
  return Buffer.concat(kept);
}

function flatten({ width, height, data: samples, depth, channels, palette }: DecodedPng): Bitmap {
  const data = new Uint8Array(width * height * 4).fill(255);
  const most = 2 ** depth - 1;
  const stride = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  const sample = (y: number, index: number): number =>
    depth < 8
      ? ((samples[y * stride + ((index * depth) >> 3)] ?? 0) >> (8 - depth - ((index * depth) & 7))) & most
      : (samples[y * stride + index] ?? 0);
  for (let y = 0, out = 0; y < height; y++) {
    for (let x = 0; x < width; x++, out += 4) {
      const first = x * channels;
      const entry = channels === 1 ? palette?.[sample(y, first)] : undefined;
      const alpha = channels % 2 === 0 ? sample(y, first + channels - 1) / most : (entry?.[3] ?? 255) / 255;
      for (let channel = 0; channel < 3; channel++) {
        const value = entry?.[channel] ?? (sample(y, first + (channels > 2 ? channel : 0)) * 255) / most;
        data[out + channel] = Math.round(value * alpha + BACKDROP * (1 - alpha));
      }
    }
  }
  return { width, height, data };
}

function decodeKnown(file: Buffer): Bitmap {
  if (hasPngSignature(file)) return flatten(decodePng(boundedPng(file)));
  if (file[0] !== 0xff || file[1] !== 0xd8) throw new Refusal('it is neither JPEG nor PNG');
  // The decoder checks both limits at the frame header, before it allocates.
  return jpeg.decode(file, {
    useTArray: true,
    maxResolutionInMP: MOST_PIXELS / 1e6,
    maxMemoryUsageInMB: MOST_JPEG_MEGABYTES,
  });
}

/** Throws an Error whose message is the reason, in words for the user. */
export function decodeImage(file: Uint8Array): Bitmap {
  try {
    const bitmap = decodeKnown(Buffer.from(file.buffer, file.byteOffset, file.length));
    if (bitmap.width * bitmap.height === 0) throw new Error('no pixels');
    return bitmap;
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    if (/maxResolution/.test(String(cause))) throw new Error(TOO_MANY_PIXELS);
    throw new Error(/maxMemory/.test(String(cause)) ? 'it needs too much memory' : 'the image is broken', {
      cause,
    });
  }
}
