import { checkPixels, type Decoded } from '../bitmap.ts';
import { exifOrientation } from '../orientation.ts';
import { Codec } from './codec.ts';

const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const FRAME_HEADER_BYTES = 16;

/** The first chunk of each type, with its header. */
function chunksIn(bytes: Buffer): Map<string, Buffer> {
  const chunks = new Map<string, Buffer>();
  for (let at = 0; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const type = bytes.toString('latin1', at, at + 4);
    const length = bytes.readUInt32LE(at + 4);
    const end = at + CHUNK_HEADER_BYTES + length + (length % 2);
    if (!chunks.has(type) && /^[A-Z\d ]+$/.test(type)) chunks.set(type, bytes.subarray(at, end));
    at = end;
  }
  return chunks;
}

function claimedSize(chunks: Map<string, Buffer>): [width: number, height: number] {
  const lossy = chunks.get('VP8 ');
  const lossless = chunks.get('VP8L');
  if (lossy && !lossless) return [lossy.readUInt16LE(14) & 0x3fff, lossy.readUInt16LE(16) & 0x3fff];
  if (lossy || !lossless) throw new Error('not exactly one picture');
  const sides = lossless.readUInt32LE(9);
  return [(sides & 0x3fff) + 1, ((sides >> 14) & 0x3fff) + 1];
}

/** Of an animation, the first frame: libwebp takes its chunks without a file around them. */
export function decodeWebp(file: Buffer): Decoded {
  const chunks = chunksIn(file.subarray(FILE_HEADER_BYTES));
  const frame = chunks.get('ANMF')?.subarray(CHUNK_HEADER_BYTES + FRAME_HEADER_BYTES);
  checkPixels(...claimedSize(frame ? chunksIn(frame) : chunks));
  const codec = new Codec('webp', frame ?? file);
  const size = codec.allocate(8);
  const pixels = codec.call('WebPDecodeRGBA', ...codec.input, size, size + 4);
  const exif = chunks.get('EXIF')?.subarray(CHUNK_HEADER_BYTES);
  return {
    ...codec.bitmapAt(pixels, codec.numberAt(size), codec.numberAt(size + 4)),
    orientation: exif && exifOrientation(exif),
  };
}
