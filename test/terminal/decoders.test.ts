import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { decodeImage } from '../../src/formats/images/decode.ts';
import { BLUE, GREEN, jpegOf, noiseOf, pngOf, RED, twoTone } from '../support/images.ts';

/** Kinds that ffmpeg does not write, from ImageMagick: each is 32 × 32, red above blue. */
const SAMPLES = fileURLToPath(new URL('pictures', import.meta.url));
const GREY = [128, 128, 128];
const sample = (name: string) => readFileSync(join(SAMPLES, name));
const decode = (file: Uint8Array, side = 1000) => decodeImage(file, side);

/** The size, and the colours of the corners in reading order, each channel rounded to none, half or full. */
async function outline(file: Uint8Array, side?: number) {
  const { width, height, data } = await decode(file, side);
  const corners = [0, width - 1, width * (height - 1), width * height - 1].map((pixel) =>
    [...data.subarray(pixel * 4, pixel * 4 + 3)].map((value) => [0, 128, 255][Math.round(value / 128)]),
  );
  return [width, height, ...corners];
}

const RED_ABOVE_BLUE = [32, 32, RED, RED, BLUE, BLUE];

test.each([
  ['grey', { channels: 1, depth: 8, data: Uint8Array.of(10, 200) }, [10, 10, 10, 200, 200, 200]],
  ['one-bit', { channels: 1, depth: 1, data: Uint8Array.of(0x40) }, [0, 0, 0, 255, 255, 255]],
  ['16-bit', { channels: 3, depth: 16, data: Uint16Array.of(65535, 0, 0, 0, 0, 65535) }, [...RED, ...BLUE]],
  ['indexed', { channels: 1, depth: 4, data: Uint8Array.of(0x10), palette: [BLUE, RED] }, [...RED, ...BLUE]],
  ['transparent', { channels: 4, data: Uint8Array.of(9, 9, 9, 0, ...RED, 255) }, [128, 128, 128, ...RED]],
])('a %s PNG keeps its colours', async (_, image, colors) => {
  const { data } = await decode(pngOf({ width: 2, height: 1, ...image }));
  expect([...data].filter((_, index) => index % 4 < 3)).toEqual(colors);
});

test.each(readdirSync(SAMPLES))('%s is shown', async (name) => {
  expect(await outline(sample(name))).toEqual(RED_ABOVE_BLUE);
});

const NOISE = noiseOf(37);
const WRITTEN = {
  'lossy.webp': '',
  'lossless.webp': '-lossless 1',
  'palette.gif': '',
  'plain.bmp': '',
  'lzw.tiff': '-compression_algo lzw -pix_fmt rgb24',
  'baseline.jpg': '',
  'still.avif': '-cpu-used 8',
};
const FILTERS = ['sub', 'up', 'avg', 'paeth'];
const written: Record<string, Buffer> = {};

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'tacet-pictures-'));
  const write = (image, outputs: Record<string, string>) => {
    const args = Object.entries(outputs).map(([name, options]) => `${options} ${name}`);
    execFileSync('ffmpeg', `-v error -i - ${args.join(' ')}`.split(/ +/), {
      input: pngOf(image),
      cwd: folder,
    });
    for (const name of Object.keys(outputs)) written[name] = readFileSync(join(folder, name));
  };
  write(twoTone(RED, BLUE, 32), WRITTEN);
  write(
    NOISE,
    Object.fromEntries(FILTERS.map((name) => [`${name}.png`, `-pred ${name} -flags +ildct -pix_fmt rgb24`])),
  );
  rmSync(folder, { recursive: true });
});

test.each(Object.keys(WRITTEN))("ffmpeg's %s is shown, even with junk after it", async (name) => {
  expect(await outline(written[name])).toEqual(RED_ABOVE_BLUE);
  if (name !== 'still.avif')
    expect(await outline(Buffer.concat([written[name], Buffer.from('TAG and more')]))).toEqual(
      RED_ABOVE_BLUE,
    );
});

test.each(FILTERS)('an interlaced PNG with the filter %s comes out exactly', async (name) => {
  expect(written[`${name}.png`][28]).toBe(1);
  expect((await decode(written[`${name}.png`])).data).toEqual(NOISE.data);
});

test('of a picture that ends early, the part that came is shown', async () => {
  const image = noiseOf(64);
  image.data.set(twoTone(RED, RED, 64, 16).data);
  for (const file of [jpegOf(image), pngOf(image)])
    expect(await outline(file.subarray(0, file.length >> 1))).toEqual([64, 64, RED, RED, GREY, GREY]);
  const progressive = sample('progressive.jpg');
  for (let cut = 1; cut < 100; cut++)
    expect(await outline(progressive.subarray(0, -cut))).toEqual(RED_ABOVE_BLUE);
});

test('stray bytes between the segments of a JPEG, and a wrong checksum in a PNG, do no harm', async () => {
  const [jpeg, png] = [jpegOf(twoTone(RED, BLUE, 32)), pngOf(twoTone(RED, BLUE, 32))];
  const frame = jpeg.indexOf('ffc00011', 0, 'hex');
  const padded = Buffer.concat([jpeg.subarray(0, frame), Buffer.of(0, 7, 0xff), jpeg.subarray(frame)]);
  for (const file of [padded, png.fill(0, png.length - 20, png.length - 12)])
    expect(await outline(file)).toEqual(RED_ABOVE_BLUE);
});

test.each([
  [1, [48, 32, GREEN, RED, BLUE, BLUE]],
  [2, [48, 32, RED, GREEN, BLUE, BLUE]],
  [3, [48, 32, BLUE, BLUE, RED, GREEN]],
  [4, [48, 32, BLUE, BLUE, GREEN, RED]],
  [5, [32, 48, GREEN, BLUE, RED, BLUE]],
  [6, [32, 48, BLUE, GREEN, BLUE, RED]],
  [7, [32, 48, BLUE, RED, BLUE, GREEN]],
  [8, [32, 48, RED, BLUE, GREEN, BLUE]],
])('EXIF orientation %i is followed', async (orientation, expected) => {
  const image = twoTone(RED, BLUE, 48, 32);
  for (let y = 0; y < 16; y++) image.data.set(twoTone(GREEN, GREEN, 16, 1).data, y * 48 * 4);
  const exif = `ffe1 0022 457869660000 4d4d002a00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`;
  const file = Buffer.concat([
    Buffer.from(`ffd8${exif}`.replaceAll(' ', ''), 'hex'),
    jpegOf(image).subarray(2),
  ]);
  expect(await outline(file)).toEqual(expected);
});

test('a large picture is cut down while it is decoded, but not below the size wanted', async () => {
  const image = twoTone(RED, BLUE, 321, 160);
  expect(await outline(jpegOf(image), 40)).toEqual([41, 20, RED, RED, BLUE, BLUE]);
  expect(await outline(pngOf(image), 40)).toEqual([54, 27, RED, RED, BLUE, BLUE]);
});

test('an image that claims too many pixels is refused by its header', async () => {
  const claiming = (file: Buffer, mark: string, offset: number, sides: string) => {
    const copy = Buffer.from(file);
    copy.write(sides, file.indexOf(mark, 0, 'latin1') + offset, 'hex');
    return copy;
  };
  for (const file of [
    claiming(written['up.png'], 'IHDR', 4, '0000100100001000'),
    claiming(sample('progressive.jpg'), '\xff\xc2', 5, '10011000'),
    claiming(written['lossy.webp'], '\x9d\x01\x2a', 3, '01100010'),
    claiming(written['lossless.webp'], 'VP8L', 9, 'ffffff0f'),
    claiming(written['palette.gif'], 'GIF', 6, '01100010'),
    claiming(written['plain.bmp'], 'BM', 18, '0110000000f0ffff'),
    claiming(written['still.avif'], 'ispe', 8, '0000100100001000'),
    claiming(written['lzw.tiff'], '\0\x01\x04\0\x01\0\0\0', 8, '00001000'),
  ])
    await expect(decode(file)).rejects.toThrow('more than 4096 × 4096');
  const baseline = claiming(written['baseline.jpg'], '\xff\xc0', 5, 'ea60ea60');
  await expect(decode(baseline)).rejects.toThrow('more than 16384 × 16384');
});

test('a PNG that unpacks to far more than its header says is read only that far', async () => {
  const png = pngOf(twoTone(RED, BLUE));
  const packed = deflateSync(Buffer.alloc(2 ** 24));
  const start = Buffer.from('....IDAT');
  start.writeUInt32BE(packed.length);
  const file = Buffer.concat([png.subarray(0, 33), start, packed, Buffer.alloc(4), png.subarray(-12)]);
  expect(await outline(file)).toEqual([64, 64, GREY, GREY, GREY, GREY]);
});

test('a file with no pixels in it is broken, and one of another kind is called that', async () => {
  for (const file of Object.values(written))
    await expect(decode(file.subarray(0, 24))).rejects.toThrow('the image is broken');
  await expect(decode(Buffer.from('<html>Not found</html>'))).rejects.toThrow('no known kind of picture');
});
