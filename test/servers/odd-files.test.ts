import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nameFromBytes, nameToBytes } from '../../src/mpd/index.ts';
import { stored } from '../../src/store/catalogue/editions.ts';
import { failure, shellOn, shellWith } from '../cli/shell.ts';
import { serverWith } from '../mpd/setup.ts';
import { minorVersion } from '../support/mpd-database.ts';
import { silentFile } from '../support/mpd-server.ts';
import { field, letterSongs, openPlayer } from '../support/player.ts';
import { isolatedEnv } from '../support/pty.ts';

test.each(['e9', '41e942', 'c3a9e9c3a9', 'efbfbdff', 'f09f', 'eda080', 'c080', 'f09f9280e9', 'e282'])(
  'the bytes %s of a name come back as they were',
  (hex) => expect(nameToBytes(nameFromBytes(Buffer.from(hex, 'hex'))).toString('hex')).toBe(hex),
);

// The scan of MPD 0.24 leaves such files out.
const latinTest = test.runIf(minorVersion() < 24);

latinTest('a Latin-1 name is shown, added, moved, brought back, rated, saved and cached', async () => {
  const mpd = await serverWith({ songs: letterSongs(1), audio: true });
  const [, audio] = silentFile({ file: '', duration: 1, tags: {} });
  writeFileSync(Buffer.from(join(mpd.musicDirectory, 'Café.flac'), 'latin1'), audio);
  await mpd.send('update');
  await expect.poll(async () => field(await mpd.send('status'), 'updating_db')).toEqual([]);
  const t = await openPlayer({ mpd, setup: ['add A.flac'], reachesPlaylists: true });
  // The witness reads replies as plain UTF-8.
  const [plain, odd] = ['A.flac', 'Caf\ufffd.flac'];
  await t.press('3Ga');
  expect(t.footer()).toContain('Café.flac');
  await t.press('1GK');
  expect(await t.serverFiles()).toEqual([odd, plain]);
  await t.press(':rate 4<Enter>');
  expect(field(await mpd.send('sticker find song "" rating'), 'file')).toEqual([odd]);
  await t.press('d');
  expect(await t.serverFiles()).toEqual([plain]);
  await t.press('u');
  expect(await t.serverFiles()).toEqual([odd, plain]);
  await t.press(':save Old<Enter>');
  expect(readFileSync(join(mpd.playlistDirectory, 'Old.m3u'), 'latin1')).toContain('Café.flac\n');
  await t.press('D');
  await t.press(':history 1<Enter>');
  expect(await t.serverFiles()).toEqual([odd, plain]);

  await t.context.catalogue.read();
  const cached = await stored(t.context.catalogue.cacheFile('songs'));
  expect([0, 1].map((row) => cached?.table.file(row))).toContain('Caf\udce9.flac');
  const { json, bash } = shellWith(isolatedEnv({ MPD_HOST: mpd.socket }));
  expect(await json('queue')).toMatchObject([{ file: 'Café.flac' }, { file: plain }]);
  expect((await bash('tacet queue -f %file% | od -An -tx1')).stdout).toContain('66 e9 2e');
});

test('a file of unknown length is not live, and seeks by time', async () => {
  const [file, audio] = silentFile({ file: 'endless.flac', tags: { Title: 'Endless' } });
  // The count of samples, which an encoder that writes to a pipe leaves at 0.
  audio.writeUInt32BE(0, 22);
  const t = await openPlayer({ songs: [], audio: true, files: { [file]: audio } });
  await t.press(':play<Enter>');
  await expect.poll(() => t.serverStatus('audio')).toBeDefined();
  await t.press(':pause<Enter>');
  expect(t.screen()).toContain('length unknown');
  await t.press(':seek 50%<Enter>');
  expect(t.footer()).toContain('does not know the length');
  await t.press(':seek 1:00<Enter>');
  expect(Number(await t.serverStatus('elapsed'))).toBeCloseTo(60, 0);
  await t.press('d');
  await t.press('u');
  expect(Number(await t.serverStatus('elapsed'))).toBeCloseTo(60, 0);
  expect(await t.serverStatus('state')).toBe('pause');
});

test("status takes mpc's format argument and fields, with MPD_TIMEOUT at 0", async () => {
  const { mpd, env } = await shellOn({ songs: letterSongs(1), audio: true });
  await mpd.send('add A.flac', 'seek 0 61.5', 'pause 1');
  await expect.poll(async () => field(await mpd.send('status'), 'audio')).toHaveLength(1);
  const { output, tacet } = shellWith({ ...env, MPD_TIMEOUT: '0' });
  const format = '%currenttimems% %samplerate% %bits% %channels% %audioformat% %updateid%';
  expect(await output('status', format)).toMatch(/^6\d{4} 44100 16 2 44100:16:2 0\n$/);
  expect(await tacet('status', format, '--json')).toEqual(failure(2, 'only one of'));
});
