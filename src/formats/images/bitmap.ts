import type { Bitmap } from './write-png.ts';

export type { Bitmap };

/** A picture as its file stores it. */
export interface Decoded extends Bitmap {
  /** How it is to be turned or mirrored, by EXIF's numbers. */
  readonly orientation?: number | undefined;
}

/** Its message is a reason in words for the user. Any other error of a decoder means a broken file. */
export class Refusal extends Error {}

const USUAL_MOST_SIDE = 4096;

/** For the size that a header claims, before anything is allocated. */
export function checkPixels(width: number, height: number, mostSide = USUAL_MOST_SIDE): void {
  if (width * height > mostSide ** 2) throw new Refusal(`it has more than ${mostSide} × ${mostSide} pixels`);
  if (!(width > 0 && height > 0)) throw new Error('no pixels');
}
