import { deflateSync } from 'node:zlib';
import { decode as decodePng } from 'fast-png';
import { decode as decodeSixel } from 'sixel';
import { expect, test } from 'vitest';
import { paintCover } from '../../src/host/demo/cover.ts';
import { decodeImage } from '../../src/terminal/pictures/decode.ts';
import { encodePicture } from '../../src/terminal/pictures/encode.ts';
import { scaleToFit } from '../../src/terminal/pictures/scale.ts';
import { Screen } from '../../src/terminal/screen.ts';
import { createEmulator } from '../support/emulator.ts';
import { BLUE, jpegOf, pngOf, RED, twoTone } from '../support/images.ts';

const TARGET = { columns: 20, rows: 10, cell: { width: 9, height: 20 }, colors: 256, tmux: false };

test.each([
  ['grey', { channels: 1, depth: 8, data: Uint8Array.of(10, 200) }, [10, 10, 10, 200, 200, 200]],
  ['one-bit', { channels: 1, depth: 1, data: Uint8Array.of(0x40) }, [0, 0, 0, 255, 255, 255]],
  ['16-bit', { channels: 3, depth: 16, data: Uint16Array.of(65535, 0, 0, 0, 0, 65535) }, [...RED, ...BLUE]],
  ['indexed', { channels: 1, depth: 4, data: Uint8Array.of(0x10), palette: [BLUE, RED] }, [...RED, ...BLUE]],
  ['transparent', { channels: 4, data: Uint8Array.of(9, 9, 9, 0, ...RED, 255) }, [128, 128, 128, ...RED]],
])('a %s PNG keeps its colours', (_, image, colors) => {
  const { data } = decodeImage(pngOf({ width: 2, height: 1, ...image }));
  expect([...data].filter((_, index) => index % 4 < 3)).toEqual(colors);
});

test('an image that claims too many pixels is refused by its header', () => {
  const png = pngOf(twoTone(RED, BLUE));
  png.writeUInt32BE(4097, 16);
  png.writeUInt32BE(4096, 20);
  const jpeg = jpegOf(twoTone(RED, BLUE));
  jpeg.writeUInt32BE(0xea60ea60, jpeg.indexOf('ffc00011', 0, 'hex') + 5);
  for (const file of [png, jpeg]) expect(() => decodeImage(file)).toThrow('more than 4096 × 4096');
});

test('a small PNG that unpacks to far more than its header says is refused', () => {
  const png = pngOf(twoTone(RED, BLUE));
  const packed = deflateSync(Buffer.alloc(2 ** 24));
  const start = Buffer.from('....IDAT');
  start.writeUInt32BE(packed.length);
  const file = Buffer.concat([png.subarray(0, 33), start, packed, Buffer.alloc(4), png.subarray(-12)]);
  expect(() => decodeImage(file)).toThrow('broken');
});

test('with 256 colours, half blocks take the nearest, which for a dark colour is a grey', () => {
  const target = { ...TARGET, protocol: 'blocks', columns: 2, rows: 1 };
  expect(encodePicture(twoTone([20, 30, 45], [215, 135, 0], 2), target).lines).toEqual([
    '\x1b[38;5;234m\x1b[48;5;172m▀▀\x1b[49m\x1b[39m',
  ]);
});

test('kitty gets a PNG in chunks of the allowed size, without moving the cursor or asking for replies', () => {
  const noise = twoTone(RED, BLUE, 180);
  let seed = 1;
  noise.data.forEach((_, index) => {
    seed = (seed * 48271) % 2147483647;
    if (index % 4 < 3) noise.data[index] = seed;
  });
  const { graphic } = encodePicture(noise, { ...TARGET, protocol: 'kitty' });
  const chunks = [...graphic.draw.matchAll(/\x1b_G([^;]*);([^\x1b]{1,4096})\x1b\\/g)];
  expect(chunks.map(([whole]) => whole).join('')).toBe(graphic.draw);
  expect(chunks[0][1]).toMatch(/^a=T,f=100,i=\d+,C=1,c=20,q=2/);
  expect(chunks.map(([, keys]) => keys.at(-1)).join('')).toMatch(/^1+0$/);
  const png = decodePng(Buffer.from(chunks.map(([, , text]) => text).join(''), 'base64'));
  expect(Buffer.from(png.data).equals(noise.data.filter((_, index) => index % 4 < 3))).toBe(true);
});

test('iTerm2 gets a PNG of the right shape, and tmux is told to pass it on', () => {
  const { graphic } = encodePicture(twoTone(RED, BLUE, 64, 32), {
    ...TARGET,
    protocol: 'iterm2',
    tmux: true,
  });
  const [, size, text] =
    /^\x1bPtmux;\x1b\x1b\]1337;File=inline=1;size=(\d+);width=20;height=10;.*?:(.*)\x07\x1b\\$/.exec(
      graphic.draw,
    );
  const file = Buffer.from(text, 'base64');
  const { width, height, data } = decodePng(file);
  expect([file.length, width, height]).toEqual([Number(size), 180, 90]);
  expect([...data.subarray(0, 3), ...data.subarray(-3)]).toEqual([...RED, ...BLUE]);
});

test('a sixel picture with a smooth sky has no band of the wrong colour', () => {
  const bitmap = decodeImage(paintCover([0x14284b, 0xffd98a, 0x070d1c], 0));
  const { graphic } = encodePicture(bitmap, {
    ...TARGET,
    protocol: 'sixel',
    columns: 48,
    rows: 24,
    cell: { width: 10, height: 20 },
  });
  const { data8 } = decodeSixel(graphic.draw.slice(graphic.draw.indexOf('q') + 1, -2));
  const wrong = scaleToFit(bitmap, 480, 480).data.filter(
    (value, index) => Math.abs(value - data8[index]) > 20,
  );
  expect(wrong.length).toBeLessThan(100);
});

test('a sixel picture stays within its cells, in whole bands', () => {
  const { graphic } = encodePicture(twoTone(RED, BLUE, 32, 64), { ...TARGET, protocol: 'sixel' });
  const { width, height, data8 } = decodeSixel(graphic.draw.slice(graphic.draw.indexOf('q') + 1, -2));
  expect([width, height]).toEqual([99, 198]);
  expect([...data8.subarray(0, 3), ...data8.subarray(-4, -1)]).toEqual([...RED, ...BLUE]);
});

test.each(['plain', '👩‍🎤'])(
  'rows of %s text that scroll beside a graphic neither move nor erase it',
  async (word) => {
    const emulator = createEmulator(60, 12);
    const screen = new Screen({ columns: 60, rows: 12 });
    // Letters stand in for pixels: whatever would harm the one harms the other.
    const graphic = { draw: `${'XXXX\x1b[4D\x1b[B'.repeat(3)}`, erase: '' };
    const placed = { graphic, x: 45, y: 4, columns: 4, rows: 3 };
    const rows = (first) =>
      Array.from(
        { length: 12 },
        (_, y) => `${word} ${String.fromCharCode(97 + first + y).repeat(30 - first - y)}`,
      );
    await emulator.write(`\x1b[?7l${screen.update(rows(0).join('\n'), placed)}`);
    const output = screen.update(rows(1).join('\n'), placed);
    await emulator.write(output);
    expect(output).not.toContain('XXXX');
    expect(
      rows(1)
        .map((_, y) => emulator.cell(46, y).text)
        .join(''),
    ).toBe('    XXX     ');
    await emulator.write(screen.update(rows(1).join('\n')));
    expect(emulator.lines()).toEqual(rows(1));
  },
);
