import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeFiles } from '../../src/system/files.ts';
import { startLrclib } from '../support/lrclib.ts';
import { startMpd } from '../support/mpd-server.ts';
import { attachPlayer, openPlayer, type Scenario } from '../support/player.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const LRC = '[00:00]Première\r\n[00:30]second\r\n[01:00.4]third\r\n';
const SETUP = ['add a/song.flac', 'play', 'pause 1'];
const songWith = (tags = {}) => ({ file: 'a/song.flac', tags: { Artist: 'AC/DC', Title: 'Tide', ...tags } });

async function open(files: Record<string, string | Buffer>, tags = {}, scenario: Scenario = {}) {
  const HOME = temporaryFolder();
  writeFiles(join(HOME, '.lyrics'), Object.entries(files));
  const tacet = await openPlayer({
    songs: [songWith(tags)],
    audio: true,
    setup: SETUP,
    env: { HOME },
    ...scenario,
  });
  await tacet.press('6');
  return tacet;
}

test.each([
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${LRC}`)],
  ['UTF-16', Buffer.from(`\ufeff${LRC}`, 'utf16le')],
  ['Latin-1', Buffer.from(LRC, 'latin1')],
])('synced lyrics in %s follow a seek', async (_, bytes) => {
  const tacet = await open({ 'ACDC - Tide.lrc': bytes, 'ACDC - Tide.txt': 'plain' });
  expect(tacet.screen()).toContain('› Première');
  await tacet.other('seekcur 31');
  await tacet.shows(/ {2}Première\n.*› second/);
});

test('a line changes when it is due, not at the next tick of the clock, and a pause sets no timer', async () => {
  const tacet = await open({ 'song.lrc': LRC }, {}, { settings: { lean: true } });
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  const { store } = tacet.context;
  const waitsWhen = async (state: 'play' | 'pause') => {
    timers.mockClear();
    const now = vi.spyOn(performance, 'now').mockReturnValue(1000);
    store.getState().expectStatus({ ...store.getState().status, state, elapsed: 60.1 });
    await tacet.player.settled();
    now.mockRestore();
    return timers.mock.calls.flatMap(([, delay]) => (delay ? Math.round(delay) : []));
  };
  expect(await waitsWhen('pause')).toEqual([]);
  expect(await waitsWhen('play')).toContain(302);
  await tacet.shows('› third');
});

test('lyrics come from tags, as harmless text', async () => {
  const tacet = await open({}, { UnsyncedLyrics: ['one', 'two \u202e'] });
  expect(tacet.screen()).toMatch(/one\n.*two \ufffd/);
});

test('over a local socket, lyrics are found beside the song', async () => {
  const mpd = await startMpd({ songs: [songWith()], audio: true, files: { 'a/song.lrc': LRC } });
  onTestFinished(() => mpd.stop());
  await mpd.send(...SETUP);
  const tacet = attachPlayer({ host: mpd.socket });
  await tacet.send('6');
  await tacet.shows('› Première');
});

test('a tag of several lines, which MPD leaves out, is read from the song itself', async () => {
  const mpd = await startMpd({ songs: [songWith({ Lyrics: LRC })], audio: true });
  onTestFinished(() => mpd.stop());
  const tacet = await open({}, {}, { mpd, settings: { musicDirectory: mpd.musicDirectory } });
  expect(tacet.screen()).toMatch(/› Première\n.*second/);
});

test('tags cannot lead out of the lyrics folder', async () => {
  const tacet = await open({ 'other.txt': '', '../x - y.txt': 'private' }, { Artist: '../x', Title: 'y' });
  expect(tacet.screen()).toContain('No lyrics');
});

test('an oversized file is refused with the reason', async () => {
  const tacet = await open({ 'song.txt': 'la\n'.repeat(400_000) }, {}, { settings: { covers: 'off' } });
  expect(tacet.screen()).toMatch(/larger\s+than\s+1\s+MiB/);
});

test('the list keys scroll lyrics, and o returns to the sung line', async () => {
  const lines = Array.from({ length: 50 }, (_, n) => `[00:${n + 5}]line ${n}.`);
  const tacet = await open({ 'song.lrc': lines.join('\n') });
  const first = () => /line (\d+)/.exec(tacet.screen())?.[1];
  await tacet.press('kjj');
  expect(first()).toBe('2');
  await tacet.other('seekcur 25.5');
  await tacet.press('G');
  expect(tacet.screen()).toMatch(/o follow[\s\S]*line 49/);
  await tacet.press('o');
  expect(tacet.screen()).toContain('› line 20.');
});

test('a guessed encoding is named under lyrics of any case, and the setting overrides it', async () => {
  const files = { 'acdc - TIDE.Lrc': Buffer.from('[00:00]\xd2\xe8\xf5\xe0\xff \xe2\xee\xe4\xe0', 'latin1') };
  expect((await open(files)).screen()).toMatch(/› Тихая вода\n.*Read as windows-1251[\s\S]*text_encoding/);
  const screen = (await open(files, {}, { settings: { textEncoding: 'windows-1252' } })).screen();
  expect(screen).toContain('› Òèõàÿ âîäà');
  expect(screen).not.toContain('guess');
});

test("a cue track has the lyrics named after it, or else its part of the whole file's", async () => {
  const tracks = ['Ebb', 'Flow', 'Slack'].map(
    (title, index) => `TRACK 0${index + 1} AUDIO\nTITLE "${title}"\nINDEX 01 00:${index * 2}0:00\n`,
  );
  const files = {
    'a/song.cue': `FILE "song.flac" WAVE\n${tracks.join('')}`,
    'a/song.lrc': '[00:00]first\n[00:20]second\n[00:30]later\n[00:40]third',
    'a/03 - Slack.lrc': '[00:00]its own',
  };
  const mpd = await startMpd({ songs: [songWith()], audio: true, files });
  onTestFinished(() => mpd.stop());
  const setup = ['load a/song.cue', 'add a/song.cue/track0002', 'play 1', 'pause 1'];
  const tacet = await open({}, {}, { mpd, setup, settings: { musicDirectory: mpd.musicDirectory } });
  expect(tacet.screen()).toMatch(/› second\n.*later/);
  expect(tacet.screen()).not.toMatch(/first|third/);
  await tacet.other('play 2');
  await tacet.shows('› its own');
  await tacet.other('play 3');
  await tacet.shows('› second');
});

const ON_LRCLIB = { artistName: 'AC/DC', trackName: 'Tide', duration: 200, syncedLyrics: LRC };
const FETCHABLE = ['Tide', 'Hum', 'Own', 'Rare'].map((Title) => ({
  file: `${Title}.flac`,
  duration: 200,
  tags: { Artist: 'AC/DC', Title },
}));

test('LRCLIB is asked only on request or with fetch = true, and its answers are kept', async () => {
  const hum = { artistName: 'AC/DC', trackName: 'Hum', duration: 200, instrumental: true };
  const { url, requests, faults } = await startLrclib([ON_LRCLIB, hum]);
  const setup = [...FETCHABLE.map(({ file }) => `add ${file}`), 'play', 'pause 1'];
  const settings = { lyrics: { fetch: false, url } };
  const tacet = await open({ 'Own.txt': 'mine' }, {}, { songs: FETCHABLE, setup, settings });
  expect(tacet.screen()).toMatch(/No lyrics. :fetch-lyrics asks LRCLIB,\n.*beside the song\n/);
  expect(requests).toEqual([]);
  faults.push((response) => response.writeHead(500).end());
  await tacet.press(':fetch-lyrics<Enter>');
  await tacet.shows(/has a fault \(HTTP 500\)[\s\S]*! LRCLIB has a fault/);
  await tacet.press(':fetch-lyrics<Enter>');
  await tacet.shows(/› Première[\s\S]*Got synced lyrics/);
  await tacet.other('play 2');
  await tacet.press(':fetch-lyrics<Enter>');
  expect(tacet.screen()).toMatch(/mine[\s\S]*lyrics of its own/);
  await tacet.other('play 0');
  await tacet.shows('› Première');
  expect(requests).toHaveLength(2);
  await tacet.player.close();

  const fetching = { mpd: tacet.mpd, setup: [], env: tacet.env, settings: { lyrics: { fetch: true, url } } };
  const again = await open({}, {}, fetching);
  expect(again.screen()).toContain('› Première');
  faults.push((response) => response.writeHead(429, { 'Retry-After': '1' }).end());
  await again.other('play 1');
  await again.shows('Instrumental');
  await again.other('play 3');
  await again.shows('No lyrics here or on LRCLIB');
  await again.press('16');
  expect(again.screen()).toContain(':fetch-lyrics asks again');
  expect(requests).toHaveLength(6);
  faults.push((response) => response.end(JSON.stringify({ plainLyrics: 'new today' })));
  await again.press(':fetch-lyrics<Enter>');
  await again.shows('new today');
});

test('in the side panel a click focuses and seeks, and a nudge is shown and remembered', async () => {
  const tacet = await open({ 'song.lrc': LRC }, {}, { columns: 150, rows: 30 });
  await tacet.press('1');
  const click = (text: string) => {
    const y = tacet.emulator.lines().findIndex((line) => line.includes(text)) + 1;
    return tacet.press(`\x1b[<0;140;${y}M\x1b[<0;140;${y}m`);
  };
  await click('second');
  await tacet.shows(/Lyrics\n.*Première\n.*› second/);
  await tacet.press(']]][');
  expect(tacet.screen()).toMatch(/Lyrics +0.5 s later\n.*› Première/);
  await click('third');
  expect(Number(await tacet.serverStatus('elapsed'))).toBeCloseTo(60.91, 1);
  const again = await open({}, {}, { mpd: tacet.mpd, setup: [], env: tacet.env });
  expect(again.screen()).toContain('0.5 s later');
  await again.press(':nudge-lyrics reset<Enter>');
  expect(again.screen()).not.toContain('later');
});
