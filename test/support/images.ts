import { encode } from 'fast-png';
import jpeg from 'jpeg-js';

export type Rgb = readonly number[];
export const RED = [255, 0, 0];
export const BLUE = [0, 0, 255];
export const GREEN = [0, 255, 0];

/** The upper half in one colour and the lower half in another. */
export function twoTone(upper: Rgb, lower: Rgb, width = 64, height = width) {
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++)
    data.set(pixel < (width * height) / 2 ? upper : lower, pixel * 4);
  return { width, height, data };
}

/** Opaque, and the same each time. */
export function noiseOf(side: number) {
  let seed = 1;
  const data = new Uint8Array(side * side * 4).map((_, index) => {
    seed = (seed * 48271) % 2147483647;
    return index % 4 < 3 ? seed : 255;
  });
  return { width: side, height: side, data };
}

export const pngOf = (image: Parameters<typeof encode>[0]) => Buffer.from(encode(image));
export const jpegOf = (image: ReturnType<typeof twoTone>) => jpeg.encode(image, 95).data;
