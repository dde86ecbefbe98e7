import type { Bitmap } from './bitmap.ts';

/** Shows through where a picture is transparent; dark and light artwork both stand out from it. */
const BACKDROP = 128;
const SMALL_SIDE = 700;

/**
 * Lays a picture on the backdrop and averages squares of its pixels, as far as `scaleToFit` is still left with
 * enough of them for `side`. It overwrites the original, to need no memory of its own.
 */
export function shrinkOpaque({ width, height, data }: Bitmap, side: number): Bitmap {
  // Scaling by very little blurs, which shows only in a small picture.
  const enough = side < SMALL_SIDE ? 1.3 * side : side;
  const step = Math.max(1, Math.floor(Math.max(width, height) / enough));
  let out = 0;
  for (let top = 0; top < height; top += step) {
    const bottom = Math.min(height, top + step);
    for (let left = 0; left < width; left += step) {
      const right = Math.min(width, left + step);
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = (y * width + left) * 4, end = (y * width + right) * 4; at < end; at += 4) {
          const opacity = data[at + 3] as number;
          red += ((data[at] as number) - BACKDROP) * opacity;
          green += ((data[at + 1] as number) - BACKDROP) * opacity;
          blue += ((data[at + 2] as number) - BACKDROP) * opacity;
        }
      }
      const total = 255 * (bottom - top) * (right - left);
      data[out++] = Math.round(BACKDROP + red / total);
      data[out++] = Math.round(BACKDROP + green / total);
      data[out++] = Math.round(BACKDROP + blue / total);
      data[out++] = 255;
    }
  }
  return { width: Math.ceil(width / step), height: Math.ceil(height / step), data: data.subarray(0, out) };
}

/** Resamples each row with a tent filter and turns the result on its side, so two passes scale both ways. */
function scaleRowsAndTurn({ width, height, data }: Bitmap, length: number): Bitmap {
  const result = new Uint8Array(length * height * 4).fill(255);
  const step = width / length;
  const reach = Math.max(1, step * 0.75);
  for (let x = 0; x < length; x++) {
    const centre = (x + 0.5) * step - 0.5;
    const first = Math.max(0, Math.ceil(centre - reach));
    const count = Math.min(width - 1, Math.floor(centre + reach)) - first + 1;
    const weights = Float64Array.from({ length: count }, (_, n) => 1 - Math.abs(first + n - centre) / reach);
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let y = 0; y < height; y++) {
      for (let channel = 0; channel < 3; channel++) {
        const start = (y * width + first) * 4 + channel;
        let sum = 0;
        for (let n = 0; n < count; n++) sum += (data[start + n * 4] as number) * (weights[n] as number);
        result[(x * height + y) * 4 + channel] = Math.round(sum / total);
      }
    }
  }
  return { width: height, height: length, data: result };
}

/** The largest copy of the same shape that fits. */
export function scaleToFit(bitmap: Bitmap, width: number, height: number): Bitmap {
  const factor = Math.min(width / bitmap.width, height / bitmap.height);
  const scaled = (length: number): number => Math.max(1, Math.round(length * factor));
  return scaleRowsAndTurn(scaleRowsAndTurn(bitmap, scaled(bitmap.width)), scaled(bitmap.height));
}
