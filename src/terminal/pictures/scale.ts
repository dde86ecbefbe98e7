import type { Bitmap } from './decode.ts';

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
