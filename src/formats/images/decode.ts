import { type Bitmap, type Decoded, Refusal } from './bitmap.ts';
import { decodeAvif } from './decoders/avif.ts';
import { decodeJpeg } from './decoders/jpeg.ts';
import { decodeBmp, decodeGif } from './decoders/netsurf.ts';
import { decodePng } from './decoders/png.ts';
import { decodeTiff } from './decoders/tiff.ts';
import { decodeWebp } from './decoders/webp.ts';
import { upright } from './orientation.ts';
import { shrinkOpaque } from './scale.ts';

type Decoder = (file: Buffer, side: number) => Decoded | Promise<Decoded>;

/** A file's first bytes tell its kind, as names and MIME types are often wrong. */
const DECODERS: readonly [start: RegExp, decode: Decoder][] = [
  [/^\xff\xd8/, decodeJpeg],
  [/^\x89PNG/, decodePng],
  [/^RIFF.{4}WEBP/s, decodeWebp],
  [/^GIF8/, decodeGif],
  [/^BM/, decodeBmp],
  [/^.{4}ftyp(?:.{4})*avi[fs]/s, decodeAvif],
  [/^(?:II\*\0|MM\0\*)/, decodeTiff],
];
const SIGNATURE_BYTES = 48;

/**
 * Gives an opaque, upright picture. It may be smaller than the file's, but keeps a longer side of at least `side`.
 * Rejects with an Error whose message is the reason, in words for the user.
 */
export async function decodeImage(bytes: Uint8Array, side: number): Promise<Bitmap> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = file.toString('latin1', 0, SIGNATURE_BYTES);
  const decode = DECODERS.find(([signature]) => signature.test(start))?.[1];
  if (!decode) throw new Refusal('it is no known kind of picture');
  try {
    const decoded = await decode(file, side);
    return upright({ ...shrinkOpaque(decoded, side), orientation: decoded.orientation });
  } catch (cause) {
    throw cause instanceof Refusal ? cause : new Error('the image is broken', { cause });
  }
}
