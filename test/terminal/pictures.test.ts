import { decode as decodePng } from 'fast-png';
import { decode as decodeSixel } from 'sixel';
import { expect, test } from 'vitest';
import { decodeImage } from '../../src/formats/images/decode.ts';
import { scaleToFit } from '../../src/formats/images/scale.ts';
import { paintCover } from '../../src/host/demo/cover.ts';
import { encodePicture } from '../../src/terminal/pictures/encode.ts';
import { Screen } from '../../src/terminal/screen.ts';
import { createEmulator } from '../support/emulator.ts';
import { BLUE, noiseOf, RED, twoTone } from '../support/images.ts';

const TARGET = { columns: 20, rows: 10, cell: { width: 9, height: 20 }, colors: 256, tmux: false };

test('with 256 colours, half blocks take the nearest, which for a dark colour is a grey', () => {
  const target = { ...TARGET, protocol: 'blocks', columns: 2, rows: 1 };
  expect(encodePicture(twoTone([20, 30, 45], [215, 135, 0], 2), target).lines).toEqual([
    '\x1b[38;5;234m\x1b[48;5;172m▀▀\x1b[49m\x1b[39m',
  ]);
});

test('kitty gets a PNG in chunks of the allowed size, without moving the cursor or asking for replies', () => {
  const noise = noiseOf(180);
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
    /^\x1b\[X\x1bPtmux;\x1b\x1b\]1337;File=inline=1;size=(\d+);width=20;height=10;.*?:(.*)\x07\x1b\\$/.exec(
      graphic.draw,
    );
  const file = Buffer.from(text, 'base64');
  const { width, height, data } = decodePng(file, { checkCrc: true });
  expect([file.length, width, height]).toEqual([Number(size), 180, 90]);
  expect([...data.subarray(0, 3), ...data.subarray(-3)]).toEqual([...RED, ...BLUE]);
});

test('through tmux, the cursor is fetched just before the chunk at which kitty places the picture', () => {
  const { graphic } = encodePicture(noiseOf(180), { ...TARGET, protocol: 'kitty', tmux: true });
  const [before, last, ...rest] = graphic.draw.split('\x1b[X');
  expect(before).toMatch(/^\x1bPtmux;\x1b\x1b_Ga=T.*m=1;/);
  expect(last).toBe('\x1bPtmux;\x1b\x1b_Gq=2,m=0;\x1b\x1b\\\x1b\\');
  expect(rest).toEqual([]);
});

test('an iTerm2 picture that tmux would drop goes in parts', () => {
  const target = { ...TARGET, protocol: 'iterm2', columns: 60, rows: 30, tmux: true };
  const { draw } = encodePicture(noiseOf(540), target).graphic;
  const sequences = [...draw.matchAll(/\x1bPtmux;\x1b\x1b\]1337;(\w+)=?([^\x07]*)\x07\x1b\\/g)];
  expect(draw.length).toBeGreaterThan(2 ** 20);
  expect(Math.max(...sequences.map(([whole]) => whole.length))).toBeLessThan(2 ** 20);
  expect(sequences.map(([, name]) => name).join(' ')).toMatch(/^MultipartFile (FilePart )+FileEnd$/);
  const file = Buffer.concat(sequences.slice(1).map(([, , text]) => Buffer.from(text, 'base64')));
  expect(sequences[0][2]).toContain(`size=${file.length};width=60;height=30`);
  expect(decodePng(file).width).toBe(540);
});

test('a sixel picture with a smooth sky has no band of the wrong colour', async () => {
  const bitmap = await decodeImage(paintCover([0x14284b, 0xffd98a, 0x070d1c], 0), 480);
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
