import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { BLUE, GREEN, jpegOf, pngOf, RED, twoTone } from '../support/images.ts';
import { startMpd } from '../support/mpd-server.ts';
import { letterSongs, openPlayer, type Scenario, type TestPlayer } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';

const COVER = pngOf(twoTone(RED, BLUE));
const KITTY_DRAW = '\x1b_Ga=T';
const KITTY_ERASE = '\x1b_Ga=d';

/** Four albums, each in its own folder, with the first song paused. */
function open(files: Scenario['files'] = { '1/cover.png': COVER }, scenario: Scenario = {}) {
  const songs = letterSongs(12).map((song, index) => ({
    ...song,
    tags: { ...song.tags, AlbumArtist: 'All' },
    file: `${Math.floor(index / 3) + 1}/${song.file}`,
  }));
  const setup = ['add 1', 'add 2', 'play 0', 'pause 1'];
  return openPlayer({ songs, audio: true, files, setup, env: { COLORTERM: 'truecolor' }, ...scenario });
}

/** The colours at the top and the bottom of the half blocks. */
function shown({ emulator }: TestPlayer) {
  const lines = emulator.lines();
  return [lines.findIndex((line) => line.includes('▀')), lines.findLastIndex((line) => line.includes('▀'))]
    .filter((y) => y >= 0)
    .map((y) => emulator.cell(lines[y].indexOf('▀'), y).color);
}

test('the Playing screen shows cover, tags, format and what comes next, at any size', async () => {
  const tacet = await open();
  expect(tacet.takeOutput()).not.toContain('\x1b[c');
  await tacet.press('6');
  expect(shown(tacet)).toEqual(['#ff0000', '#0000ff']);
  expect(tacet.screen()).toMatch(
    /Artist 1\n.*Album 1\n.*FLAC · 44.1 kHz · 16 bit[\s\S]*-3:\d\d[\s\S]*Next {2}B/,
  );
  for (const [columns, rows] of [
    [20, 4],
    [56, 10],
    [1, 1],
    [240, 70],
  ]) {
    await tacet.resize(columns, rows);
    await tacet.settled();
  }
  expect(tacet.screen()).toContain('▀'.repeat(80));
  await tacet.press('i');
  expect(shown(tacet)).toEqual([]);
  expect(tacet.screen()).toContain('1/A.flac');
});

test('rating and going to the Library act on the playing song', async () => {
  const tacet = await open({});
  await tacet.press('6>');
  await tacet.press('*3');
  expect(await tacet.mpd.send('sticker get song 1/B.flac rating')).toEqual(['sticker: rating=6']);
  await tacet.press('gl');
  expect(tacet.cursorLine()).toMatch(/2 +B/);
});

test('an embedded cover comes before that of the folder', async () => {
  const cover = pngOf(twoTone(GREEN, RED));
  const song = encodeFlac({
    tags: {},
    seconds: 99,
    sampleRate: 44_100,
    sampleBits: 16,
    blockSize: 32_768,
    cover,
  });
  const tacet = await open(
    { '1/0.flac': song, '1/cover.jpg': jpegOf(twoTone(BLUE, BLUE)) },
    { setup: ['add 1/0.flac', 'add 1/A.flac', 'play'] },
  );
  await tacet.press('6');
  expect(shown(tacet)).toEqual(['#00ff00', '#ff0000']);
  await tacet.press('>');
  await expect.poll(() => shown(tacet)[0]).toMatch(/#0.0.f./);
});

test.each([
  ['missing', {}, 'No cover'],
  ['broken', { '1/cover.png': COVER.subarray(0, 60) }, 'broken'],
  ['foreign', { '1/cover.png': 'GIF89a' }, 'neither JPEG'],
  ['oversized', { '1/cover.png': Buffer.alloc(2 ** 24 + 1) }, '16 MiB'],
])('a cover that is %s gives a placeholder that says so', async (_, files, words) => {
  const tacet = await open(files);
  await tacet.press('6');
  expect(tacet.screen()).toMatch(new RegExp(`│.*${words}.*│`));
});

test.each([
  { settings: { covers: 'off' } },
  { settings: { lean: true } },
  { env: { NO_COLOR: '1' } },
  { env: { LANG: 'C' } },
])('no cover is asked for with %j', async (scenario) => {
  const tacet = await open(undefined, scenario);
  const cover = vi.spyOn(tacet.context.backend.mpd, 'cover');
  await tacet.press('6');
  expect(tacet.screen()).toContain('Next  B');
  expect(cover).not.toHaveBeenCalled();
});

test('under tmux the terminal is asked nothing and gets half blocks', async () => {
  const tacet = await open(undefined, { env: { TMUX: 'set' } });
  await tacet.press('6');
  expect(shown(tacet)).toEqual([196, 21]);
  expect(tacet.takeOutput()).not.toMatch(/\x1b_G|\x1b\[c/);
});

test('the Library shows the cover under the cursor, and skips those that it passed', async () => {
  const tacet = await open({
    '1/cover.png': COVER,
    '2/cover.png': COVER,
    '4/cover.png': pngOf(twoTone(GREEN, RED)),
  });
  await tacet.press('2');
  await tacet.press('l');
  expect(shown(tacet)).toEqual(['#ff0000', '#0000ff']);
  const cover = vi.spyOn(tacet.context.backend.mpd, 'cover');
  await tacet.press('jjj');
  expect(shown(tacet)).toEqual(['#00ff00', '#ff0000']);
  await tacet.press('ljjhgg');
  expect(shown(tacet)).toEqual(['#ff0000', '#0000ff']);
  expect(cover.mock.calls.map(([file]) => file)).toEqual(['4/J.flac']);
});

test.each([
  ['kitty', '\x1b_Gi=31;OK\x1b\\\x1b[?62;c', KITTY_DRAW],
  ['iTerm2', '\x1bP>|iTerm2 3.5\x1b\\\x1b[?62;4c', '\x1b]1337;File='],
  ['sixel', '\x1b[4;480;800t\x1b[6;20;10t\x1b[?1;0;256S\x1b[?62;4;22c', 'q"1;1;318;318'],
  ['xterm', '\x1bP>|XTerm(379)\x1b\\\x1b[?2;0;640;360S\x1b[?63;4c', 'q"1;1;240;240'],
])(
  'in the built player a late %s reply is read as no key, and brings the sharper picture',
  async (_, reply, drawn) => {
    const mpd = await startMpd({
      songs: [{ file: 'a/a.flac', tags: {} }],
      audio: true,
      files: { 'a/cover.png': COVER },
    });
    onTestFinished(() => mpd.stop());
    await mpd.send('add a', 'play', 'pause 1');
    const { pty, emulator, shows } = runOnPty([], isolatedEnv({ MPD_HOST: mpd.socket, LANG: 'C.UTF-8' }));
    let written = '';
    pty.onData((data) => {
      written += data;
    });
    await shows('a.flac');
    pty.write('6:');
    await shows('▀');
    pty.write(`${reply}x`);
    await expect.poll(() => emulator.lines().at(-1).trim()).toBe(':x');
    pty.write('\x1b');
    await expect.poll(() => written.includes(drawn)).toBe(true);
    await expect.poll(emulator.text).not.toContain('▀');
  },
);

test('a graphic is sent once, and is removed whenever something else needs its place', async () => {
  const tacet = await open(undefined, { settings: { covers: 'kitty' } });
  const traffic = async (action: () => unknown) => {
    tacet.takeOutput();
    await action();
    await tacet.settled();
    const found = tacet.takeOutput().match(new RegExp(`${KITTY_DRAW}|${KITTY_ERASE}`, 'g')) ?? [];
    return found.map((sequence) => (sequence === KITTY_DRAW ? 'draw' : 'erase')).join(' ');
  };
  const after = (keys: string) => traffic(() => tacet.send(keys));
  expect(await after('6')).toBe('draw');
  expect(await after('ff+>')).toBe('');
  for (const [away, back] of [
    ['1', '6'],
    ['?', '<Esc>'],
    [':s<Tab>', '<Esc>'],
  ]) {
    expect(await after(away)).toBe('erase');
    expect(await after(back)).toBe('draw');
  }
  expect(await traffic(() => tacet.resize(100, 30))).toBe('erase draw');
  expect(await traffic(() => tacet.terminal.suspend())).toBe('erase draw');
  expect(await traffic(() => tacet.terminal.handOver(async () => undefined))).toBe('erase draw');
  expect(await traffic(() => tacet.terminal.close())).toBe('erase');
});
