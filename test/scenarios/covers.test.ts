import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { localFolder } from '../../src/backend/music-folder.ts';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { coverCandidates } from '../../src/media/covers/candidates.ts';
import { rankPictures } from '../../src/media/covers/names.ts';
import { BLUE, GREEN, jpegOf, pngOf, RED, twoTone } from '../support/images.ts';
import { startMpd } from '../support/mpd-server.ts';
import { letterSongs, openPlayer, type Scenario, type TestPlayer } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const COVER = pngOf(twoTone(RED, BLUE));
const KITTY_DRAW = '\x1b_Ga=T';
const KITTY_ERASE = '\x1b_Ga=d';

const flacWith = (cover?: Buffer) =>
  encodeFlac({ tags: {}, seconds: 99, sampleRate: 44_100, sampleBits: 16, blockSize: 32_768, cover });
const cueFor = (audio: string) => `FILE "${audio}" WAVE\n  TRACK 01 AUDIO\n    INDEX 01 00:00:00\n`;
const WRONG = pngOf(twoTone(GREEN, GREEN));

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
  const song = flacWith(pngOf(twoTone(GREEN, RED)));
  const tacet = await open(
    { '1/0.flac': song, '1/cover.jpg': jpegOf(twoTone(BLUE, BLUE)) },
    { setup: ['add 1/0.flac', 'add 1/A.flac', 'play'] },
  );
  await tacet.press('6');
  expect(shown(tacet)).toEqual(['#00ff00', '#ff0000']);
  await tacet.press('>');
  await expect.poll(() => shown(tacet)[0]).toMatch(/#0.0.f./);
});

test('the first candidate that can be shown is the cover, wherever collectors keep it', async () => {
  const albums: [song: string, files: Scenario['files']][] = [
    ['a/1.flac', { 'a/Folder.JPG': COVER, 'a/back.jpg': WRONG, 'a/AlbumArtSmall.jpg': WRONG }],
    ['b/1.flac', { 'b/Scans/front.jpg': COVER, 'b/Scans/01.jpg': WRONG, 'b/photo.png': WRONG }],
    ['c/Disc 1 - Day/1.flac', { 'c/Front.png': COVER, 'c/Disc 1 - Day/scan.png': WRONG }],
    ['d/1.flac', { 'd/1.flac': flacWith(COVER.subarray(0, 40)), 'd/cover.png': '<html>', 'd/x.gif': COVER }],
    ['e/1.flac', { 'e/cover.jpg': Buffer.alloc(2 ** 24 + 1), 'e/folder.jpg': COVER }],
    ['f/x.cue/track0001', { 'f/x.flac': flacWith(), 'f/x.cue': cueFor('x.flac'), 'f/folder.jpg': COVER }],
    ['g/x.cue/track0001', { 'g/y.flac': flacWith(COVER), 'g/x.cue': cueFor('y.flac'), 'g/cover.png': WRONG }],
  ];
  const songs = albums.filter(([song]) => song.endsWith('.flac')).map(([song]) => [song, flacWith()]);
  const files = Object.assign(Object.fromEntries(songs), ...albums.map(([, each]) => each));
  const setup = [...albums.map(([song]) => `add "${song}"`), 'play'];
  const mpd = await startMpd({ songs: [], audio: true, files });
  onTestFinished(() => mpd.stop());
  const tacet = await open(files, { mpd, setup, settings: { musicDirectory: mpd.musicDirectory } });
  await tacet.press('6');
  for (const [song] of albums) {
    await expect.poll(() => tacet.context.store.getState().cover?.slot.track.file).toBe(song);
    await tacet.settled();
    expect(shown(tacet), `${song}\n${tacet.screen()}`).toEqual(['#ff0000', '#0000ff']);
    await tacet.press('>');
  }
});

test('MPD gives the cover above a disc, the music folder what MPD cannot, and no path leads out of it', async () => {
  const tacet = await open({ 'a/CD1/1.flac': flacWith(), 'a/cover.png': COVER, 'a/Live/1.flac': flacWith() });
  const outer = temporaryFolder();
  for (const folder of ['music/inner', 'music-2']) mkdirSync(join(outer, folder), { recursive: true });
  for (const folder of ['.', 'music/inner', 'music-2'])
    writeFileSync(join(outer, folder, 'folder.jpg'), COVER);
  const backend = { ...tacet.context.backend, musicFolder: async () => localFolder(join(outer, 'music')) };
  const found = async (song: string) => {
    const files = [];
    for await (const file of coverCandidates(backend, song)) files.push(file);
    return files;
  };
  for (const song of ['a/CD1/1.flac', 'inner/1.flac']) expect(await found(song)).toEqual([COVER]);
  for (const song of [
    'a/Live/1.flac',
    '../1.flac',
    'inner/../../1.flac',
    '../music-2/1.flac',
    `${outer}/1.flac`,
  ])
    expect([song, await found(song)]).toEqual([song, []]);

  const latin1 = Buffer.concat([Buffer.from(outer), Buffer.from('/music/caf\xe9', 'latin1')]);
  mkdirSync(latin1);
  writeFileSync(Buffer.concat([latin1, Buffer.from('/\xe9.jpg', 'latin1')]), COVER);
  expect(await found('caf\udce9/1.flac')).toEqual([COVER]);

  // As with MPD 0.21.
  vi.spyOn(tacet.context.backend.client, 'supports').mockImplementation((name) => name !== 'readpicture');
  writeFileSync(join(outer, 'music/1.flac'), flacWith(COVER));
  expect((await found('1.flac')).map((file) => Buffer.from(file))).toEqual([COVER]);
});

test.each([
  [
    'AlbumArtSmall.jpg|AlbumArt_{7F}_Large.jpg|Folder.jpg|Cover.jpeg',
    'Cover.jpeg|Folder.jpg|AlbumArt_{7F}_Large.jpg|AlbumArtSmall.jpg',
  ],
  ['00-x-back.jpg|00-x-cd.jpg|00-x-front.jpg|artist.jpg', '00-x-front.jpg'],
  ['Back Cover.jpg|img10.jpg|img9.jpg|._cover.jpg', 'img9.jpg|img10.jpg'],
  ['Back in Black.png|rip.log', 'Back in Black.png'],
  ['artist.jpg', ''],
  ['song.mp3|song.jpg|other.mp3|other.jpg|folder.jpg', 'song.jpg|folder.jpg'],
])('of %s the candidates are %s', (names, expected) => {
  const { named, others } = rankPictures(names.split('|'), 'song.mp3');
  expect([...named, ...others].join('|')).toBe(expected);
});

test.each([
  ['missing', {}, 'No cover'],
  ['broken', { '1/cover.png': COVER.subarray(0, 40) }, 'broken'],
  ['foreign', { '1/cover.png': '<html>' }, 'known'],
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
  expect(cover.mock.calls.map(([file]) => file)).toEqual(['4/J.flac', '4/J.flac']);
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
