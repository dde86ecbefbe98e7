import type { Bitmap, Decoded } from './bitmap.ts';

const ORIENTATION_TAG = 0x112;
const ENTRY_BYTES = 12;

/** Takes EXIF data, with or without its `Exif` prefix. Damage there does not spoil the picture. */
export function exifOrientation(exif: Buffer): number | undefined {
  const tiff = exif.subarray(exif.toString('latin1', 0, 4) === 'Exif' ? 6 : 0);
  const little = tiff.toString('latin1', 0, 2) === 'II';
  const read = (at: number, bytes: number): number =>
    at + bytes > tiff.length ? 0 : little ? tiff.readUIntLE(at, bytes) : tiff.readUIntBE(at, bytes);
  const directory = read(4, 4);
  for (let entry = 0; entry < read(directory, 2); entry++) {
    const at = directory + 2 + entry * ENTRY_BYTES;
    if (read(at, 2) === ORIENTATION_TAG) return read(at + 8, 2);
  }
  return undefined;
}

export function upright({ width, height, data, orientation = 1 }: Decoded): Bitmap {
  if (!(orientation >= 2 && orientation <= 8)) return { width, height, data };
  const onItsSide = orientation > 4;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);
  const turned = new Uint8Array(data.length);
  for (let y = 0, from = 0; y < height; y++) {
    const row = fromBottom ? height - 1 - y : y;
    for (let x = 0; x < width; x++) {
      const column = fromRight ? width - 1 - x : x;
      const to = 4 * (onItsSide ? column * height + row : row * width + column);
      for (let channel = 0; channel < 4; channel++) turned[to + channel] = data[from++] as number;
    }
  }
  return onItsSide ? { width: height, height: width, data: turned } : { width, height, data: turned };
}
