import { writePng } from '../../formats/images/write-png.ts';

/** Sky, sun and land, each as 0xRRGGBB. */
export type Palette = [number, number, number];

/** The largest cover is 40 rows high, and a row about 18 pixels. */
const SIZE = 720;
const RIDGES = 3;

/** Fresh memory costs more than painting it, so covers that are made in one go share theirs. */
let canvas: WeakRef<Int32Array> | undefined;

/** A PNG of a sun behind hills. The seed moves them. */
export function paintCover(palette: Palette, seed: number): Buffer {
  const [sky, sun, land] = palette.map(toPixel) as Palette;
  const pixels = canvas?.deref() ?? new Int32Array(SIZE * SIZE);
  canvas = new WeakRef(pixels);
  for (let y = 0; y < SIZE; y++) pixels.fill(mix(sky, sun, 0.8 * (y / SIZE) ** 2), y * SIZE, (y + 1) * SIZE);
  paintSun(pixels, sun, seed);
  for (let ridge = RIDGES - 1; ridge >= 0; ridge--)
    paintRidge(pixels, mix(land, sky, ridge * 0.3), ridge, seed);
  return writePng({ width: SIZE, height: SIZE, data: new Uint8Array(pixels.buffer) });
}

function paintSun(pixels: Int32Array, colour: number, seed: number): void {
  const centreX = SIZE * (0.5 + 0.22 * Math.sin(seed * 2.4));
  const centreY = SIZE * (0.4 + 0.1 * Math.cos(seed * 1.7));
  const radius = SIZE * (0.17 + 0.04 * Math.sin(seed));
  for (let y = Math.floor(centreY - radius); y < centreY + radius; y++)
    for (let x = Math.floor(centreX - radius); x < centreX + radius; x++)
      cover(pixels, y * SIZE + x, colour, radius - Math.sqrt((x - centreX) ** 2 + (y - centreY) ** 2));
}

function paintRidge(pixels: Int32Array, colour: number, ridge: number, seed: number): void {
  const [middle, swing] = [SIZE * (0.85 - 0.13 * ridge), SIZE * 0.045];
  const foot = Math.ceil(middle + swing);
  for (let x = 0; x < SIZE; x++) {
    const top = middle + swing * Math.sin((x / SIZE) * (3 + ((seed + ridge) % 4) * 2) + seed + ridge * 2);
    for (let y = Math.floor(top); y < foot; y++) cover(pixels, y * SIZE + x, colour, y + 1 - top);
  }
  pixels.fill(colour, foot * SIZE);
}

/** A pixel that an edge crosses takes its share of the colour, which makes the edge smooth. */
function cover(pixels: Int32Array, at: number, colour: number, share: number): void {
  if (share > 0) pixels[at] = share >= 1 ? colour : mix(pixels[at] as number, colour, share);
}

/** A colour's four bytes as one number, in this machine's byte order. */
function toPixel(rgb: number): number {
  return new Int32Array(Uint8Array.of(rgb >> 16, rgb >> 8, rgb, 0xff).buffer)[0] as number;
}

function mix(from: number, to: number, share: number): number {
  let mixed = 0;
  for (let shift = 0; shift < 32; shift += 8)
    mixed |= Math.round(((from >> shift) & 0xff) * (1 - share) + ((to >> shift) & 0xff) * share) << shift;
  return mixed;
}
