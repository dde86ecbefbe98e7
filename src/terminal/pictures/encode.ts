import { encode as encodePng } from 'fast-png';
import { image2sixel } from 'sixel/lib/SixelEncoder.js';
import type { Bitmap } from './decode.ts';
import type { Graphic, PictureRequest, Rendering } from './format.ts';
import { scaleToFit } from './scale.ts';

type Target = Omit<PictureRequest, 'file'>;

/** xterm cuts off a larger sixel picture. The other protocols scale to their cells. */
const LONGEST_SIDE = 1000;
const KITTY_CHUNK = /.{1,4096}/g;
/** One picture shows at a time. The number keeps clear of other programs in the same window. */
const KITTY_ID = 0x7ace7;
const SIXEL_BAND = 6;
const KEEP_BACKGROUND = 1;

function halfBlocks({ width, height, data }: Bitmap, columns: number): string[] {
  const color = (x: number, y: number): string =>
    data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3).join(';');
  return Array.from({ length: Math.ceil(height / 2) }, (_, row) => {
    let line = ' '.repeat((columns - width) >> 1);
    let [ink, paper] = ['', ''];
    for (let x = 0; x < width; x++) {
      const upper = color(x, 2 * row);
      const lower = 2 * row + 1 < height ? color(x, 2 * row + 1) : '';
      if (upper !== ink) line += `\x1b[38;2;${upper}m`;
      if (lower !== paper) line += `\x1b[48;2;${lower}m`;
      line += '▀';
      [ink, paper] = [upper, lower];
    }
    return `${line}\x1b[49m\x1b[39m`;
  });
}

function pngText({ width, height, data }: Bitmap): string {
  const png = encodePng({ width, height, channels: 3, data: data.filter((_, index) => index % 4 < 3) });
  return Buffer.from(png).toString('base64');
}

function passed(sequence: string, { tmux }: Target): string {
  return tmux ? `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\` : sequence;
}

function kitty(bitmap: Bitmap, target: Target): Graphic {
  const { columns, rows, cell } = target;
  const command = (text: string): string => passed(`\x1b_G${text}\x1b\\`, target);
  // Given one side, the terminal works out the other from the picture's shape.
  const wide = bitmap.width / (columns * cell.width) > bitmap.height / (rows * cell.height);
  const opening = `a=T,f=100,i=${KITTY_ID},C=1,${wide ? `c=${columns}` : `r=${rows}`},`;
  const chunks = pngText(bitmap).match(KITTY_CHUNK) ?? [];
  return {
    draw: chunks
      .map((chunk, n) => command(`${n === 0 ? opening : ''}q=2,m=${Number(n < chunks.length - 1)};${chunk}`))
      .join(''),
    erase: command(`a=d,d=I,i=${KITTY_ID},q=2`),
  };
}

function iterm2(bitmap: Bitmap, target: Target): Graphic {
  const text = pngText(bitmap);
  const size = Buffer.byteLength(text, 'base64');
  const options = `inline=1;size=${size};width=${target.columns};height=${target.rows};preserveAspectRatio=1`;
  return { draw: passed(`\x1b]1337;File=${options}:${text}\x07`, target), erase: '' };
}

export function encodePicture(bitmap: Bitmap, target: Target): Rendering {
  const { protocol, columns, rows, cell, colors } = target;
  if (protocol === 'blocks') return { lines: halfBlocks(scaleToFit(bitmap, columns, 2 * rows), columns) };
  const width = Math.min(LONGEST_SIDE, columns * cell.width);
  const height = Math.min(LONGEST_SIDE, rows * cell.height);
  if (protocol !== 'sixel')
    return { graphic: (protocol === 'kitty' ? kitty : iterm2)(scaleToFit(bitmap, width, height), target) };
  // A last band that is only begun would reach into the row below.
  const scaled = scaleToFit(bitmap, width, height - (height % SIXEL_BAND));
  const draw = image2sixel(scaled.data, scaled.width, scaled.height, colors, KEEP_BACKGROUND);
  return { graphic: { draw, erase: '' } };
}
