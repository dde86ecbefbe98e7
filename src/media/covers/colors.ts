import type { Bitmap } from '../../formats/images/bitmap.ts';

/** Red, green and blue, each from 0 to 1. */
type Rgb = readonly [number, number, number];

/** A colour without its brightness: a hue in degrees, and a saturation from 0 to 1. */
export interface Tint {
  readonly hue: number;
  readonly saturation: number;
}

const HUE_STEPS = 24;
/** A pixel with less is grey, or the yellowing of a scan. */
const LEAST_CHROMA = 0.1;
/** Of the picture's pixels. */
const LEAST_SHARE = 0.02;
const LEAST_HUES_APART = 50;
const SATURATION = { least: 0.55, most: 0.85 };
/** The one luminance whose contrast, by WCAG, is over 4.5 with both black and white. */
const LUMINANCE = 0.179;
/** The palette has few colours of just that luminance. These have a contrast of 3.5 with both. */
const PALETTE_LUMINANCE = { least: 0.155, most: 0.25 };
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

function luminanceOf(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb.map((value) =>
    value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function tintOf([red, green, blue]: Rgb): Tint & { chroma: number } {
  const most = Math.max(red, green, blue);
  const chroma = most - Math.min(red, green, blue);
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  return { hue: ((angle * 180) / Math.PI + 360) % 360, saturation: most && chroma / most, chroma };
}

function degreesBetween(a: number, b: number): number {
  return 180 - Math.abs(Math.abs(a - b) - 180);
}

/** The picture's strongest colour, and the next that is clearly another. A grey picture has none. */
export function mainTints({ data }: Bitmap): Tint[] {
  const groups = Array.from({ length: HUE_STEPS }, () => ({ count: 0, weight: 0, sum: [0, 0, 0] }));
  for (let at = 0; at < data.length; at += 4) {
    const rgb = [0, 1, 2].map((channel) => (data[at + channel] as number) / 255) as [number, number, number];
    const { hue, chroma } = tintOf(rgb);
    if (chroma < LEAST_CHROMA) continue;
    // A pixel counts in two groups, so that a colour on the border of one is not split.
    for (const offset of [0, 1]) {
      const group = groups[(Math.floor((hue * HUE_STEPS) / 360) + offset) % HUE_STEPS] as (typeof groups)[0];
      group.count++;
      group.weight += chroma;
      group.sum = group.sum.map((sum, channel) => sum + chroma * (rgb[channel] as number));
    }
  }
  const [first, ...others] = groups
    .filter(({ count }) => count >= (LEAST_SHARE * data.length) / 4)
    .sort((a, b) => b.weight - a.weight)
    .map(({ sum: [red = 0, green = 0, blue = 0] }): Tint => tintOf([red, green, blue]));
  if (!first) return [];
  const second = others.find(({ hue }) => degreesBetween(hue, first.hue) >= LEAST_HUES_APART);
  return second ? [first, second] : [first];
}

function fromHsl(hue: number, saturation: number, lightness: number): Rgb {
  const channel = (offset: number): number => {
    const place = (offset + hue / 30) % 12;
    const reach = saturation * Math.min(lightness, 1 - lightness);
    return lightness - reach * Math.max(-1, Math.min(place - 3, 9 - place, 1));
  };
  return [channel(0), channel(8), channel(4)];
}

function trueColor({ hue, saturation }: Tint): string {
  const vivid = Math.max(SATURATION.least, Math.min(SATURATION.most, saturation));
  let lightness = 0.5;
  for (let step = 0.25; step > 0.0002; step /= 2)
    lightness += luminanceOf(fromHsl(hue, vivid, lightness)) < LUMINANCE ? step : -step;
  const bytes = fromHsl(hue, vivid, lightness).map((value) => Math.round(255 * value));
  return `#${Buffer.from(bytes).toString('hex')}`;
}

/** Chosen here, since rounding a true colour to the palette would change its contrast. */
function paletteColor(wanted: Tint): string {
  const level = (step: number): number => (CUBE_LEVELS[Math.floor(step) % 6] as number) / 255;
  let [best, nearest] = [0, Number.POSITIVE_INFINITY];
  for (let index = 0; index < 216; index++) {
    const rgb: Rgb = [level(index / 36), level(index / 6), level(index)];
    const [luminance, { hue, saturation, chroma }] = [luminanceOf(rgb), tintOf(rgb)];
    if (chroma === 0 || luminance < PALETTE_LUMINANCE.least || luminance > PALETTE_LUMINANCE.most) continue;
    const distance = degreesBetween(hue, wanted.hue) + 20 * Math.abs(saturation - wanted.saturation);
    if (distance < nearest) [best, nearest] = [index, distance];
  }
  return String(16 + best);
}

/** The tint as a style's colour, at a brightness that can be read on a light terminal and on a dark one. */
export function readable(tint: Tint, depth: '256' | 'true'): string {
  return depth === 'true' ? trueColor(tint) : paletteColor(tint);
}
