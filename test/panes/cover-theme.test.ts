import { expect, test } from 'vitest';
import { withThemeSwitch } from '../../src/app/settings/live-config.ts';
import { THEMES } from '../../src/config/theme.ts';
import { decodeImage } from '../../src/formats/images/decode.ts';
import { paintCover } from '../../src/host/demo/cover.ts';
import { mainTints, readable } from '../../src/media/covers/colors.ts';
import { fixedConfig } from '../support/config.ts';
import { BLUE, pngOf, RED, type Rgb, twoTone } from '../support/images.ts';
import { openPlayer } from '../support/player.ts';

const GREY = [120, 120, 124];
const CYAN = 6;

function rgbOf(color: string) {
  if (color.startsWith('#')) return [...Buffer.from(color.slice(1), 'hex')];
  return [36, 6, 1].map((unit) => [0, 95, 135, 175, 215, 255][Math.floor((Number(color) - 16) / unit) % 6]);
}

/** By WCAG, with black or white, whichever is worse. */
function contrast(color: string) {
  const [red, green, blue] = rgbOf(color).map((byte) =>
    byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
  );
  const luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  return Math.min(luminance / 0.05, 1.05 / luminance);
}

const tintsOf = (...pixels: Rgb[]) =>
  mainTints({
    width: pixels.length,
    height: 1,
    data: Uint8Array.from(pixels.flatMap((rgb) => [...rgb, 255])),
  });

test.each([
  ['true', 4.4],
  ['256', 3.5],
] as const)('at depth %s, any tint has a contrast of %d on black and on white', (depth, least) => {
  const colors = [0, 0.3, 0.6, 0.8, 1].flatMap((saturation) =>
    Array.from({ length: 120 }, (_, step) => readable({ hue: 3 * step, saturation }, depth)),
  );
  expect(Math.min(...colors.map(contrast))).toBeGreaterThanOrEqual(least);
  expect(new Set(colors).size).toBeGreaterThan(12);
});

test('the strongest hue comes first, and grey or a speck gives none', () => {
  expect(tintsOf(GREY, GREY, GREY, RED, BLUE, BLUE).map(({ hue }) => Math.round(hue))).toEqual([240, 0]);
  expect(tintsOf(GREY, [0, 0, 0], [255, 250, 240])).toEqual([]);
  expect(tintsOf(RED, ...Array(99).fill(GREY))).toEqual([]);
});

test('the cover theme follows the song on the Queue screen, under the styles of the user', async () => {
  const styles = { playing: { color: '#123456' } };
  const t = await openPlayer({
    audio: true,
    songs: ['red', 'blue', 'grey', 'bare'].map((name) => ({
      file: `${name}/a.flac`,
      duration: 100,
      tags: {},
    })),
    files: {
      'red/cover.png': pngOf(twoTone(RED, RED)),
      'blue/cover.png': pngOf(twoTone(BLUE, GREY)),
      'grey/cover.png': pngOf(twoTone(GREY, GREY)),
    },
    setup: ['add red', 'add grey', 'add blue', 'add bare', 'play 0'],
    env: { COLORTERM: 'truecolor' },
    settings: { themeChoice: { name: 'default', styles } },
  });
  const tab = () => t.emulator.cell(t.emulator.lines()[0].indexOf('Queue'), 0).color;
  const strongestChannel = () => {
    const rgb = rgbOf(String(tab()));
    return rgb.indexOf(Math.max(...rgb));
  };
  expect(t.relay.sent()).not.toContain('albumart');
  await t.press(':theme cov<Tab><Enter>');
  expect([String(tab())[0], strongestChannel()]).toEqual(['#', 0]);
  expect(t.emulator.cell(1, 21)).toMatchObject({ text: '▶', color: '#123456' });
  await t.press('>');
  expect(tab()).toBe(CYAN);
  await t.press('>');
  expect([String(tab())[0], strongestChannel()]).toEqual(['#', 2]);
  await t.press(':theme nord<Enter>');
  expect(tab()).toBe(THEMES.nord.tab.color);
  await t.press('>:theme cover<Enter>');
  expect(tab()).toBe(CYAN);
  await t.press(':theme<Enter>');
  expect(t.footer()).toContain('Theme: cover · also default, mono, nord');
  await t.press(':theme nrod<Enter>');
  expect(t.footer()).toContain('did you mean "nord"');
});

test('a chosen theme outlasts a reload, unless the file names another', () => {
  let reload = () => {};
  const file = {
    ...fixedConfig(),
    watch(onChange: () => void) {
      reload = onChange;
      return () => {};
    },
  };
  const config = withThemeSwitch(file);
  config.watch(() => {});
  config.useTheme('nord');
  file.settings = { ...file.settings, mouse: false };
  reload();
  expect(config.settings).toMatchObject({ mouse: false, theme: THEMES.nord });
  file.settings = { ...file.settings, themeChoice: { name: 'paper', styles: {} } };
  reload();
  expect(config.settings.themeChoice.name).toBe('paper');
});

test("a demo cover has pixels for the largest slot, and blends them along the sun's edge", async () => {
  const { width, data } = await decodeImage(paintCover([0x000000, 0xffffff, 0x000000], 0), 720);
  const reds = (y: number) => new Set(Array.from({ length: width }, (_, x) => data[4 * (y * width + x)]));
  expect(width).toBe(720);
  expect(reds(250).size).toBeGreaterThan(2);
});
