import { reduce } from 'sixel/lib/Quantizer.js';
import { FINALIZER, introducer, sixelEncodeIndexed } from 'sixel/lib/SixelEncoder.js';
import type { Bitmap } from '../../formats/images/bitmap.ts';
import { scaleToFit } from '../../formats/images/scale.ts';
import { writePng } from '../../formats/images/write-png.ts';
import type { Graphic, PictureRequest, Rendering } from './format.ts';

type Target = Omit<PictureRequest, 'file'>;

/** xterm cuts off a larger sixel picture. The other protocols scale to their cells. */
const LONGEST_SIDE = 1000;
const KITTY_CHUNK = /.{1,4096}/g;
/** One id is enough, as one picture shows at a time. It is unusual, so as not to clash with other programs. */
const KITTY_ID = 0x7ace7;
/** tmux drops a sequence of over 1 MiB. */
const TMUX_MOST_TEXT = 1_000_000;
const ITERM2_PART = /.{1,65536}/g;
/**
 * tmux passes a sequence on without moving the terminal's cursor to the pane's, and homes it afterwards. Erasing
 * a cell makes it move the cursor, wherever in the window the pane lies.
 */
const FETCH_CURSOR = '\x1b[X';
const SIXEL_BAND = 6;
const KEEP_BACKGROUND = 1;

/** The nearest of xterm's colour cube and greys. The cube's steps are uneven, and it has no dark colours. */
function paletteIndex(pixel: readonly number[]): number {
  const steps = pixel.map((value) => (value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40))));
  const mean = pixel.reduce((sum, value) => sum + value) / 3;
  const grey = Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  const distance = (levels: readonly number[]): number =>
    Math.hypot(...pixel.map((value, channel) => value - (levels[channel] as number)));
  return distance(steps.map((step) => step && 55 + 40 * step)) <= distance(pixel.map(() => 8 + 10 * grey))
    ? 16 + steps.reduce((index, step) => index * 6 + step)
    : 232 + grey;
}

function halfBlocks({ width, height, data }: Bitmap, { columns, colors }: Target): string[] {
  const color = (x: number, y: number): string => {
    const pixel = [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)];
    return colors > 256 ? `2;${pixel.join(';')}` : `5;${paletteIndex(pixel)}`;
  };
  return Array.from({ length: Math.ceil(height / 2) }, (_, row) => {
    let line = ' '.repeat((columns - width) >> 1);
    let [ink, paper] = ['', ''];
    for (let x = 0; x < width; x++) {
      const upper = color(x, 2 * row);
      const lower = 2 * row + 1 < height ? color(x, 2 * row + 1) : '';
      if (upper !== ink) line += `\x1b[38;${upper}m`;
      if (lower !== paper) line += `\x1b[48;${lower}m`;
      line += '▀';
      [ink, paper] = [upper, lower];
    }
    return `${line}\x1b[49m\x1b[39m`;
  });
}

function pngText(bitmap: Bitmap): string {
  return writePng(bitmap).toString('base64');
}

function passed(sequence: string, { tmux }: Target): string {
  return tmux ? `\x1bPtmux;${sequence.replaceAll('\x1b', '\x1b\x1b')}\x1b\\` : sequence;
}

/** For the sequence at which the picture appears. */
function passedAtCursor(sequence: string, target: Target): string {
  return (target.tmux ? FETCH_CURSOR : '') + passed(sequence, target);
}

function kitty(bitmap: Bitmap, target: Target): Graphic {
  const { columns, rows, cell } = target;
  const command = (text: string): string => `\x1b_G${text}\x1b\\`;
  // Given one side, the terminal works out the other from the picture's shape.
  const wide = bitmap.width / (columns * cell.width) > bitmap.height / (rows * cell.height);
  const opening = `a=T,f=100,i=${KITTY_ID},C=1,${wide ? `c=${columns}` : `r=${rows}`},`;
  // kitty places the picture at its last chunk. An empty one reaches tmux together with the cursor's move.
  const chunks = [...(pngText(bitmap).match(KITTY_CHUNK) ?? []), ...(target.tmux ? [''] : [])];
  const sequences = chunks.map((chunk, n) => {
    const more = n < chunks.length - 1;
    const sequence = command(`${n === 0 ? opening : ''}q=2,m=${Number(more)};${chunk}`);
    return (more ? passed : passedAtCursor)(sequence, target);
  });
  return { draw: sequences.join(''), erase: passed(command(`a=d,d=I,i=${KITTY_ID},q=2`), target) };
}

function iterm2(bitmap: Bitmap, target: Target): Graphic {
  const command = (text: string): string => `\x1b]1337;${text}\x07`;
  const text = pngText(bitmap);
  const size = Buffer.byteLength(text, 'base64');
  const options = `inline=1;size=${size};width=${target.columns};height=${target.rows};preserveAspectRatio=1`;
  // Fewer terminals know the form in parts, so it is kept for what cannot go whole.
  if (!target.tmux || text.length <= TMUX_MOST_TEXT)
    return { draw: passedAtCursor(command(`File=${options}:${text}`), target), erase: '' };
  const sequences = [
    passedAtCursor(command(`MultipartFile=${options}`), target),
    ...(text.match(ITERM2_PART) ?? []).map((part) => passed(command(`FilePart=${part}`), target)),
    passedAtCursor(command('FileEnd'), target),
  ];
  return { draw: sequences.join(''), erase: '' };
}

function sixel({ width, height, data }: Bitmap, colors: number): Graphic {
  const { indices, palette } = reduce(data, width, colors);
  // The encoder drops a repeated colour without renumbering those after it.
  const distinct = [...new Set(palette)];
  const places = palette.map((color) => distinct.indexOf(color));
  const pixels = indices.map((index) => places[index] as number);
  return {
    draw: introducer(KEEP_BACKGROUND) + sixelEncodeIndexed(pixels, width, height, distinct) + FINALIZER,
    erase: '',
  };
}

/** The pixels that a picture may fill. */
export function roomIn({ protocol, columns, rows, cell }: Target): [width: number, height: number] {
  if (protocol === 'blocks') return [columns, 2 * rows];
  const width = Math.min(LONGEST_SIDE, columns * cell.width);
  const height = Math.min(LONGEST_SIDE, rows * cell.height);
  // Sixel draws bands of six pixel rows, and a partial last band would reach into the text row below.
  return [width, protocol === 'sixel' ? height - (height % SIXEL_BAND) : height];
}

export function encodePicture(bitmap: Bitmap, target: Target): Rendering {
  const { protocol, colors } = target;
  const scaled = scaleToFit(bitmap, ...roomIn(target));
  if (protocol === 'blocks') return { lines: halfBlocks(scaled, target) };
  if (protocol === 'sixel') return { graphic: sixel(scaled, colors) };
  return { graphic: (protocol === 'kitty' ? kitty : iterm2)(scaled, target) };
}
