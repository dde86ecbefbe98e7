import { type Bitmap, checkPixels, type Decoded } from '../bitmap.ts';
import { exifOrientation } from '../orientation.ts';
import { Codec } from './codec.ts';

interface Header {
  readonly width: number;
  readonly height: number;
  readonly isCmyk: boolean;
  /** Whether it comes in several scans, between which the decoder holds all of it at full size. */
  readonly inPasses: boolean;
  readonly orientation: number | undefined;
}

const MARKER = { exif: 0xe1, tables: 0xc4, scan: 0xda };
const SEQUENTIAL_FRAMES = [0xc0, 0xc1, 0xc9];
const PROGRESSIVE_FRAMES = [0xc2, 0xca];
const PIXEL_FORMAT = { rgba: 7, cmyk: 11 };
const MOST_SEQUENTIAL_SIDE = 16_384;
const DIVISORS = [8, 4, 2];

/** Stray bytes and padding between the segments are passed over. */
function* segments(file: Buffer): Generator<[marker: number, body: Buffer]> {
  for (let at = file.indexOf(0xff, 2); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const marker = file.readUInt8(at + 1);
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd9)) continue;
    const end = at + 2 + file.readUInt16BE(at + 2);
    yield [marker, file.subarray(at + 4, end)];
    at = end - 1;
  }
}

function readHeader(file: Buffer): Header {
  let frame: Buffer | undefined;
  let progressive = false;
  let orientation: number | undefined;
  for (const [marker, body] of segments(file)) {
    if (marker === MARKER.exif && body.toString('latin1', 0, 4) === 'Exif')
      orientation ??= exifOrientation(body);
    progressive ||= PROGRESSIVE_FRAMES.includes(marker);
    if (progressive || SEQUENTIAL_FRAMES.includes(marker)) frame ??= body;
    if (marker !== MARKER.scan || !frame) continue;
    const [height, width, channels] = [frame.readUInt16BE(1), frame.readUInt16BE(3), frame.readUInt8(5)];
    const inPasses = progressive || body.readUInt8(0) < channels;
    return { width, height, isCmyk: channels === 4, inPasses, orientation };
  }
  throw new Error('no scan');
}

/** Gives what was decoded before any damage; nothing if that is no pixel at all. */
function decompress(file: Buffer, width: number, height: number, format: number): Bitmap | undefined {
  const codec = new Codec('jpeg', file);
  const pixels = codec.allocate(width * height * 4);
  codec.bitmapAt(pixels, width, height).data.fill(0);
  const handle = codec.call('tjInitDecompress');
  let flawless: boolean;
  try {
    flawless = codec.call('tjDecompress2', handle, ...codec.input, pixels, width, 0, height, format, 0) === 0;
  } catch {
    flawless = false;
  }
  const bitmap = codec.bitmapAt(pixels, width, height);
  return flawless || bitmap.data.some((value) => value > 0) ? bitmap : undefined;
}

/** A file that ends within the tables or the header of a pass is fatal to the decoder, unlike one that ends before. */
function withoutLastPass(file: Buffer): Buffer {
  const starts = [MARKER.tables, MARKER.scan].map((marker) => file.lastIndexOf(Buffer.of(0xff, marker)));
  return file.subarray(0, Math.max(...starts));
}

/** The inks are stored inverted, as Adobe's programs write them and browsers read them. */
function inksToLight({ data }: Bitmap): void {
  for (let at = 0; at < data.length; at += 4) {
    const light = (data[at + 3] as number) / 255;
    for (let ink = at; ink < at + 3; ink++) data[ink] = Math.round((data[ink] as number) * light);
    data[at + 3] = 255;
  }
}

/** libjpeg-turbo scales while it decodes, which saves most of the time and memory. */
export function decodeJpeg(file: Buffer, side: number): Decoded {
  const { width, height, isCmyk, inPasses, orientation } = readHeader(file);
  checkPixels(width, height, inPasses ? undefined : MOST_SEQUENTIAL_SIDE);
  const divisor = DIVISORS.find((each) => Math.max(width, height) / each >= side) ?? 1;
  const size = [Math.ceil(width / divisor), Math.ceil(height / divisor)] as const;
  const format = isCmyk ? PIXEL_FORMAT.cmyk : PIXEL_FORMAT.rgba;
  const bitmap =
    decompress(file, ...size, format) ?? (inPasses && decompress(withoutLastPass(file), ...size, format));
  if (!bitmap) throw new Error('no pixels');
  if (isCmyk) inksToLight(bitmap);
  return { ...bitmap, orientation };
}
