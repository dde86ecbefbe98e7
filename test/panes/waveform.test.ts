import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { waveformRows } from '../../src/components/rows/waveform-rows.ts';
import type { Settings } from '../../src/config/settings.ts';
import { MOST_FILES, readLevels, storeLevels } from '../../src/media/waveform/finder.ts';
import { LEVELS, LevelMeter } from '../../src/media/waveform/measure.ts';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { openPlayer, type TestPlayer } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const RATE = 8000;
const ODD_NAME = '-i concat:a|b %d.wav';

/** A tone in parts of ten seconds, each loud (1) or silent (0). */
function wav(...parts: number[]) {
  const samples = Int16Array.from(
    { length: parts.length * 10 * RATE },
    (_, at) => 20_000 * parts[Math.floor(at / RATE / 10)] * Math.sin(at / 3),
  );
  const sizes = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  return Buffer.concat([
    Buffer.from('RIFF'),
    sizes(36 + samples.byteLength),
    Buffer.from('WAVEfmt '),
    sizes(16, 0x1_0001, RATE, 2 * RATE, 0x10_0002),
    Buffer.from('data'),
    sizes(samples.byteLength),
    Buffer.from(samples.buffer),
  ]);
}

const SHEET = `FILE "image.wav" WAVE
TRACK 01 AUDIO\nTITLE "One"\nINDEX 01 00:00:00
TRACK 02 AUDIO\nTITLE "Two"\nINDEX 01 00:20:00\n`;

let mpd: TestMpd;
beforeAll(async () => {
  const files = { [ODD_NAME]: wav(1, 0, 1), 'live/image.wav': wav(1, 0, 0, 1), 'live/show.cue': SHEET };
  mpd = await startMpd({ audio: true, songs: [], files: { ...files, 'changing.wav': wav(1, 0) } });
});
afterAll(() => mpd.stop());

const cued = (...lines: string[]) => ['clear', ...lines, 'play 0', 'pause 1'];

function open(song: string, settings: Partial<Settings> = {}, env: NodeJS.ProcessEnv = {}) {
  const setup = cued(`add "${song}"`);
  return openPlayer({ mpd, setup, env, settings: { musicDirectory: mpd.musicDirectory, ...settings } });
}

const bar = (t: TestPlayer) => /(\S+) +-\d:\d\d$/m.exec(t.screen())?.[1] ?? '';
const cached = (t: TestPlayer) => {
  const folder = join(t.env.HOME, '.cache/tacet/waveforms');
  return existsSync(folder) ? readdirSync(folder) : [];
};
const levels = (t: TestPlayer) => t.context.store.getState().waveform?.levels ?? [];
/** Loud or silent, at the middle of each of so many parts. */
const shape = (t: TestPlayer, parts: number) =>
  Array.from({ length: parts }, (_, n) => Number(levels(t)[Math.floor(((n + 0.5) * LEVELS) / parts)] > 128));

/** An ffmpeg that notes its process id and never ends. */
function stuckFfmpeg() {
  const folder = temporaryFolder();
  const log = join(folder, 'started');
  writeFileSync(log, '');
  writeFileSync(join(folder, 'ffmpeg'), `#!/bin/sh\necho $$ >>"${log}"\nexec sleep 600\n`, { mode: 0o755 });
  const started = () => readFileSync(log, 'utf8').split('\n').filter(Boolean).map(Number);
  return { env: { PATH: `${folder}:${process.env.PATH}` }, started };
}

function isAlive(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test('the bar is the waveform, solid up to where a click seeks, and follows cue tracks and ranges', async () => {
  const t = await open(ODD_NAME);
  expect(cached(t)).toEqual([]);
  await t.press('6');
  expect(shape(t, 3)).toEqual([1, 0, 1]);
  const y = t.emulator.lines().findIndex((line) => /-\d:\d\d$/.test(line));
  const x = t.emulator.lines()[y].indexOf(bar(t)) + (bar(t).length >> 1);
  await t.press(`\x1b[<0;${x + 1};${y + 1}M`);
  expect(Number(await t.serverStatus('elapsed'))).toBeCloseTo(15.3, 0);
  expect(bar(t)).toMatch(/^█+.?▁+⣀+.?⣿+$/);

  await t.other(...cued('load live/show.cue 0:1'));
  expect(shape(t, 2)).toEqual([1, 0]);
  await t.other(...cued('load live/show.cue 1:2'));
  expect(shape(t, 2)).toEqual([0, 1]);
  await t.other(...cued('add live/show.cue/track0001'));
  expect(shape(t, 2)).toEqual([1, 0]);
  await t.other('clear', `add "${ODD_NAME}"`);
  await t.other(
    `rangeid ${/\d+/.exec(`${await mpd.send('playlistinfo')}`.split('Id: ')[1])} 10:30`,
    'play 0',
    'pause 1',
  );
  expect(shape(t, 2)).toEqual([0, 1]);
});

test('a waveform is kept on disk until its file changes', async () => {
  const first = await open('changing.wav');
  await first.press('6');
  expect(cached(first)).toHaveLength(1);
  const second = await open('changing.wav', {}, { HOME: first.env.HOME, PATH: temporaryFolder() });
  await second.press('6');
  expect(shape(second, 2)).toEqual([1, 0]);

  writeFileSync(join(mpd.musicDirectory, 'changing.wav'), wav(0, 1));
  await second.press('16');
  expect(bar(second)).toMatch(/^━*─+$/);
  await first.press('16');
  expect(shape(first, 2)).toEqual([0, 1]);
});

test('nothing is written under cache = false', async () => {
  const t = await open(ODD_NAME, { cache: false });
  await t.press('6');
  expect([shape(t, 3), cached(t)]).toEqual([[1, 0, 1], []]);
});

test.each([{ lean: true }, { waveform: false }, { musicDirectory: undefined }])(
  'with %o the bar is plain and ffmpeg is not run',
  async (settings) => {
    const ffmpeg = stuckFfmpeg();
    const t = await open(ODD_NAME, settings, ffmpeg.env);
    await t.press('6');
    expect(bar(t)).toMatch(/^━*─+$/);
    expect(ffmpeg.started()).toEqual([]);
  },
);

test('ffmpeg gives way to other work, and ends with the song, the screen or the player', async () => {
  const { env, started } = stuckFfmpeg();
  const t = await open(ODD_NAME, {}, env);
  const running = () => started().map(isAlive);
  await t.send('6');
  await expect.poll(running).toEqual([true]);
  expect(getPriority(started()[0])).toBe(19);
  await mpd.send(...cued('add live/image.wav'));
  await expect.poll(running).toEqual([false, true]);
  await t.send('1');
  await expect.poll(running).toEqual([false, false]);
  await t.send('6');
  await expect.poll(running).toEqual([false, false, true]);
  await t.player.close();
  await expect.poll(running).toEqual([false, false, false]);
});

test('a sample that is split between two chunks is put together', () => {
  const bytes = wav(1, 0).subarray(44);
  const [whole, split] = [new LevelMeter(20 * RATE), new LevelMeter(20 * RATE)];
  whole.add(bytes);
  for (let at = 0; at < bytes.length; at += 999) split.add(bytes.subarray(at, at + 999));
  expect(split.levels()).toEqual(whole.levels());
});

test('a waveform fills its rows from the bottom', () => {
  expect(waveformRows(Uint8Array.of(0, 128, 255), 3, 2)).toEqual([
    { solid: '  █', dotted: '  ⣿' },
    { solid: '▁██', dotted: '⣀⣿⣿' },
  ]);
});

test('a full cache loses its oldest files, and a broken file counts as none', async () => {
  const cache = temporaryFolder();
  const folder = join(cache, 'waveforms');
  mkdirSync(folder);
  for (let n = 0; n < MOST_FILES; n++) writeFileSync(join(folder, `${n}`), '');
  utimesSync(join(folder, '500'), 1, 1);
  expect(await readLevels(cache, '1')).toBeUndefined();
  await storeLevels(cache, 'new', new Uint8Array(LEVELS));
  expect(readdirSync(folder).length).toBeLessThan(MOST_FILES);
  expect([existsSync(join(folder, '500')), existsSync(join(folder, 'new'))]).toEqual([false, true]);
});
