// GIF and BMP, by the decoders of the NetSurf browser.
import { type Bitmap, checkPixels } from '../bitmap.ts';
import { Codec } from './codec.ts';

const OS2_HEADER_BYTES = 12;
const RUN_LENGTH_CODINGS = [1, 2];
const END_OF_ROW_AND_PICTURE = Buffer.of(0, 0, 0, 1);
const GIF_FRAME = 0x2c;
const GIF_EXTENSION = 0x21;

function decode(kind: 'gif' | 'bmp', file: Buffer): Bitmap {
  const codec = new Codec(kind, file);
  const pixels = codec.allocate(12);
  const [width, height] = [pixels + 4, pixels + 8];
  const error = codec.call(`decode_${kind}`, pixels, width, height, ...codec.input);
  if (error !== 0) throw new Error(`error ${error}`);
  return codec.bitmapAt(codec.numberAt(pixels), codec.numberAt(width), codec.numberAt(height));
}

/** Where the first frame of a GIF starts and ends. */
function firstFrame(file: Buffer): [start: number, end: number] {
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  const pastBlocks = (start: number): number => {
    let at = start;
    while (file[at]) at += file.readUInt8(at) + 1;
    return at + 1;
  };
  let at = 13 + paletteBytes(file.readUInt8(10));
  while (file[at] === GIF_EXTENSION) at = pastBlocks(at + 2);
  if (file[at] !== GIF_FRAME) throw new Error('no frame');
  return [at, pastBlocks(at + 11 + paletteBytes(file.readUInt8(at + 9)))];
}

export function decodeGif(file: Buffer): Bitmap {
  const [start, end] = firstFrame(file);
  // The decoder widens the canvas to hold every frame that it is given.
  const extent = (axis: number): number =>
    Math.max(
      file.readUInt16LE(6 + axis),
      file.readUInt16LE(start + 1 + axis) + file.readUInt16LE(start + 5 + axis),
    );
  checkPixels(extent(0), extent(2));
  return decode('gif', Buffer.concat([file.subarray(0, end), Buffer.from(';')]));
}

/** Most programs end the last row of a run-length coded BMP like any other, which the decoder takes for one too many. */
function withoutLastRowEnd(file: Buffer): Buffer {
  const end = file.lastIndexOf(END_OF_ROW_AND_PICTURE);
  if (!RUN_LENGTH_CODINGS.includes(file.readUInt32LE(30)) || end < file.readUInt32LE(10)) return file;
  return Buffer.concat([file.subarray(0, end), file.subarray(end + 2), Buffer.alloc(2)]);
}

export function decodeBmp(file: Buffer): Bitmap {
  if (file.readUInt32LE(14) === OS2_HEADER_BYTES) {
    checkPixels(file.readUInt16LE(18), file.readUInt16LE(20));
    return decode('bmp', file);
  }
  checkPixels(file.readInt32LE(18), Math.abs(file.readInt32LE(22)));
  return decode('bmp', withoutLastRowEnd(file));
}
