import { existsSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { greets } from '../../src/host/daemon.ts';
import { type MpdOptions, startMpd } from '../support/mpd-server.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';

async function start(options?: MpdOptions) {
  const mpd = await startMpd(options);
  onTestFinished(mpd.stop);
  return mpd;
}

test('a written database holds what a scan of the same songs finds', async () => {
  const songs = [...awkwardSongs.filter((song) => song.duration), ...manySongs(12)];
  const list = async (audio: boolean) => {
    const lines = await (await start({ songs, audio })).send('listallinfo');
    // MPD 0.24 blanks control characters when it scans, but trusts its database.
    const blanked = lines.map((line) => line.replace(/[\x00-\x1f]/g, ' '));
    return blanked.filter((line) => !/^(Last-Modified|Added):/.test(line)).sort();
  };
  const written = await list(false);
  expect(written.filter((line) => line.startsWith('file: '))).toHaveLength(songs.length);
  expect(written).toEqual(await list(true));
});

test("16,000 songs overflow MPD's default output buffer", async () => {
  const songs = manySongs(16_000);
  expect(new Set(songs.map((song) => song.tags.Title)).size).toBe(16_000);
  const mpd = await start({ songs });
  expect(await mpd.send('add many', 'status')).toContain('playlistlength: 16000');
  await expect(mpd.send('playlistinfo')).rejects.toThrow('closed the connection');
});

test('a restart keeps the queue and the place in the song, and takes new settings', async () => {
  const mpd = await start({ songs: manySongs(3), audio: true });
  await mpd.send('add many', 'seek 1 100', 'pause 1', 'setvol 30');
  await mpd.restart({ max_playlist_length: 3 });
  const status = await mpd.send('status');
  expect(status).toEqual(expect.arrayContaining(['state: pause', 'song: 1', 'volume: 30']));
  expect(status.join('\n')).toMatch(/^elapsed: 10\d\./m);
  await expect(mpd.send('add many')).rejects.toThrow('ACK [51@0]');
});

test('a killed server can come back, and a stopped one leaves nothing', async () => {
  const mpd = await start();
  await mpd.kill();
  expect(await greets(mpd.socket, 10_000)).toBe(false);
  await mpd.restart();
  expect(await greets(mpd.socket, 10_000)).toBe(true);
  await mpd.stop();
  expect(existsSync(mpd.directory)).toBe(false);
});

test('features can be switched off, and passwords do not lock the test out', async () => {
  const config = { password: ['one@read', 'two@read,add'] };
  const mpd = await start({ config, mixer: false, stickers: false, playlistDirectory: false });
  const commands = await mpd.send('commands');
  expect(commands).toContain('command: update');
  expect(commands).not.toContain('command: sticker');
  expect(commands).not.toContain('command: save');
  expect(await mpd.send('getvol')).toEqual([]);
  await expect(mpd.send('password two', 'update')).rejects.toThrow('ACK [4@1]');
});

test('playlists, playlist files and covers are served', async () => {
  const mpd = await start({
    songs: [{ file: 'a/1.flac', tags: {} }],
    files: { 'a/cover.png': 'art', 'a/list.m3u': '1.flac\n' },
    playlists: { "it's late": ['a/1.flac'] },
  });
  expect(await mpd.send(`listplaylist "it's late"`)).toEqual(['file: a/1.flac']);
  expect(await mpd.send('lsinfo a')).toContain('playlist: a/list.m3u');
  expect(await mpd.send('albumart a/1.flac 0')).toContain('art');
});

test('a missing mpd and a setting that mpd refuses are both explained', async () => {
  await expect(startMpd({ config: { no_such_setting: 1 } })).rejects.toThrow('no_such_setting');
  vi.stubEnv('TACET_TEST_MPD', '/nowhere/mpd');
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(startMpd()).rejects.toThrow('cannot run /nowhere/mpd');
});

test('playing a song that has no file is noticed, also before a restart', async () => {
  const mpd = await startMpd({ songs: [{ file: 'a/1.flac', tags: {} }] });
  await mpd.send('add a', 'play').catch((error) => expect(error.message).toContain('Failed to decode'));
  await expect.poll(async () => (await mpd.send('status')).join()).toContain('state: stop');
  await mpd.restart();
  await expect(mpd.stop()).rejects.toThrow('a/1.flac was played, but has no file');
});
