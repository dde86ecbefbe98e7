import { expect, test } from 'vitest';
import { DEFAULT_THEME } from '../../src/config/theme.ts';
import { letterSongs, openPlayer, type TestPlayer } from '../support/player.ts';

const mouse = (code: number, x: number, y: number) => `\x1b[<${code};${x + 1};${y + 1}M`;
const click = (x: number, y: number) => `${mouse(0, x, y)}\x1b[<0;${x + 1};${y + 1}m`;

function clickOn(t: TestPlayer, text: string) {
  const y = t.emulator.lines().findIndex((line) => line.includes(text));
  return click(t.emulator.lines()[y].indexOf(text), y);
}

const colorsOn = (t: TestPlayer) =>
  new Set(t.emulator.lines().flatMap((line, y) => [...line].map((_, x) => t.emulator.cell(x, y).color)));

test('a click points, a double click plays, and a click on the bar seeks', async () => {
  const t = await openPlayer({ audio: true });
  await t.press(clickOn(t, ' C '));
  expect(t.cursorLine()).toContain(' C ');
  expect(await t.serverStatus('state')).toBe('stop');
  await t.press(clickOn(t, ' E ').repeat(2));
  expect(await t.serverStatus('song')).toBe('4');
  await t.press(`p${click(40, 22)}`);
  expect(Number(await t.serverStatus('elapsed'))).toBeCloseTo(102, -1);
});

test('the wheel scrolls, and tabs and preview columns take clicks', async () => {
  const t = await openPlayer({ songs: letterSongs(26), audio: true });
  await t.press(mouse(65, 10, 10).repeat(2));
  expect(t.letters()).toMatch(/^GHI/);
  await t.press(clickOn(t, 'Library'));
  await t.press(clickOn(t, 'Album 2'));
  await t.press('A');
  expect(await t.serverLetters()).toBe('DEF');
});

test('with the mouse off the terminal is not asked for reports', async () => {
  const t = await openPlayer({ settings: { mouse: false } });
  expect(t.emulator.xterm.modes.mouseTrackingMode).toBe('none');
  await t.press(clickOn(t, ' C '));
  expect(t.cursorLine()).toContain(' A ');
});

test('lean mode moves a gutter cursor in a few bytes', async () => {
  const t = await openPlayer({ settings: { lean: true } });
  t.takeOutput();
  await t.press('j');
  expect(t.takeOutput().length).toBeLessThan(40);
  expect(t.screen()).toMatch(/^> +2 {2}Artist 1 +B/m);
  expect(t.cursorLine()).toBe('');
});

test('a name or path is copied by OSC 52', async () => {
  const t = await openPlayer();
  const copied: string[] = [];
  t.emulator.xterm.parser.registerOscHandler(52, (data) => copied.push(atob(data.slice(2))) > 0);
  await t.press('gyvjgp');
  expect(copied).toEqual(['Artist 1 - A', 'A.flac\nB.flac']);
});

test('the window title follows the song, stays text, and is given back', async () => {
  const t = await openPlayer({
    audio: true,
    songs: [{ file: 'a.flac', tags: { Title: 'Tide\x7f\u009c!', Artist: 'Choir' } }],
  });
  const titles: string[] = [];
  t.emulator.xterm.onTitleChange((title) => titles.push(title));
  await t.press('p');
  expect(titles).toEqual([expect.stringMatching(/^Choir - Tide[^\x7f\u009c]*! - tacet$/)]);
  await t.player.close();
  await expect.poll(() => titles.at(-1)).toBe('');
});

test.each([
  [{ NO_COLOR: '1' }, undefined],
  [{ TERM: 'xterm' }, 11],
  [{ TERM: 'xterm-256color' }, 214],
  [{ COLORTERM: 'truecolor' }, '#ff8800'],
])('with %o an orange accent is shown as %s, and the cursor still shows', async (env, color) => {
  const t = await openPlayer({
    env,
    settings: { theme: { ...DEFAULT_THEME, accent: { color: '#ff8800' }, tab: {} } },
  });
  expect(colorsOn(t)).toEqual(new Set([undefined, color]));
  expect(t.cursorLine()).toContain(' A ');
});

test.each([
  [{ LANG: 'C' }, 'Bjork ??'],
  [{ TERM: 'linux' }, 'Björk 夜'],
])('with %o the symbols are ASCII', async (env, artist) => {
  const t = await openPlayer({
    env,
    audio: true,
    songs: [{ file: 'a.flac', tags: { Artist: 'Björk 夜', Title: 'x'.repeat(99) } }],
  });
  await t.press('p ');
  expect(t.screen()).toContain(`*>  1  ${artist}`);
  expect(t.screen().replaceAll(artist, '')).toMatch(/^[\n -~]+$/);
});
