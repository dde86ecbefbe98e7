import { type Bitmap, type Decoded, Refusal } from './bitmap.ts';
import { decodeAvif } from './decoders/avif.ts';
import { decodeJpeg } from './decoders/jpeg.ts';
import { decodeBmp, decodeGif } from './decoders/netsurf.ts';
import { decodePng } from './decoders/png.ts';
import { decodeTiff } from './decoders/tiff.ts';
import { decodeWebp } from './decoders/webp.ts';
import { upright } from './orientation.ts';
import { shrinkOpaque } from './scale.ts';
import { type ImageKind, imageKindOf, UNKNOWN_KIND } from './signature.ts';

type Decoder = (file: Buffer, side: number) => Decoded | Promise<Decoded>;

const DECODERS: Record<ImageKind, Decoder> = {
  jpg: decodeJpeg,
  png: decodePng,
  webp: decodeWebp,
  gif: decodeGif,
  bmp: decodeBmp,
  avif: decodeAvif,
  tiff: decodeTiff,
};

/**
 * Gives an opaque, upright picture. It may be smaller than the file's, but keeps a longer side of at least `side`.
 * Rejects with an Error whose message is the reason, in words for the user.
 */
export async function decodeImage(bytes: Uint8Array, side: number): Promise<Bitmap> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const kind = imageKindOf(file);
  if (!kind) throw new Refusal(UNKNOWN_KIND);
  try {
    const decoded = await DECODERS[kind](file, side);
    return upright({ ...shrinkOpaque(decoded, side), orientation: decoded.orientation });
  } catch (cause) {
    throw cause instanceof Refusal ? cause : new Error('the image is broken', { cause });
  }
}
