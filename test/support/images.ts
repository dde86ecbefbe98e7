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

export const pngOf = (image: Parameters<typeof encode>[0]) => Buffer.from(encode(image));
export const jpegOf = (image: ReturnType<typeof twoTone>) => jpeg.encode(image, 95).data;
