import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startDemo } from '../../src/host/demo.ts';
import { Receiver } from '../../src/media/sound/receiver.ts';
import { Spectrum } from '../../src/terminal/visualiser/spectrum.ts';
import { exchange } from '../support/exchange.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const values = (lines: string[], key: string) =>
  lines.filter((line) => line.startsWith(`${key}: `)).map((line) => line.slice(key.length + 2));

test('the demo is playing a full queue, with covers, lyrics, playlists and a volume', async () => {
  const demo = await startDemo();
  onTestFinished(demo.stop);
  const send = (...lines: string[]) => exchange(demo.socket, lines);
  const queue = await send('playlistinfo');
  const files = values(queue, 'file');
  expect(files.length).toBeGreaterThan(30);
  expect(values(await send('stats'), 'songs')).toEqual([String(files.length)]);
  expect(values(queue, 'duration').filter((time) => +time < 120 || +time > 300)).toEqual([]);
  expect(await send('setvol 40', 'status')).toEqual(
    expect.arrayContaining(['state: play', 'song: 0', 'volume: 40']),
  );
  expect(values(await send('listplaylists'), 'playlist')).toHaveLength(2);
  expect(values(await send('listplaylistinfo "Late evening"'), 'Title')).toContain('Low Tide');
  expect(await send(`readpicture "${files[0]}" 0`)).toContain('type: image/png');
  expect(values(await send(`albumart "${files[0]}" 0`), 'size')).toHaveLength(1);
  expect(readFileSync(join(demo.musicDirectory, files[0]), 'utf8')).toContain(
    'LYRICS=[00:02.00]The last boat',
  );

  // Its music reaches every band of the spectrum.
  const receiver = new Receiver({ ...demo.sound, delay: 0, env: {} });
  onTestFinished(() => receiver.close());
  let spectrum: Spectrum | undefined;
  const reached = new Set<number>();
  const bandsReached = () => {
    const heard = receiver.listen(0.03);
    if ('problem' in heard) return heard.problem;
    spectrum ??= new Spectrum(12, heard.rate, heard.window.length);
    for (const [band, height] of spectrum.next(heard.window, 0.03).entries())
      if (height > 0.25) reached.add(band);
    return reached.size;
  };
  await expect.poll(bandsReached, { timeout: 20_000, interval: 30 }).toBe(12);

  await send('seekcur 200');
  await expect.poll(async () => Number(values(await send('status'), 'elapsed'))).toBeGreaterThan(200.2);
  expect(values(await send('status'), 'error')).toEqual([]);

  await demo.stop();
  expect(existsSync(dirname(demo.socket))).toBe(false);
});

test('the demo plays on without an error when the speakers do not open', async () => {
  // With no sound card configured, ALSA fails to open whatever machine this is.
  const env = { ...process.env, TACET_AUDIO_OUTPUT: 'alsa', ALSA_CONFIG_PATH: '/dev/null' };
  const demo = await startDemo(env);
  onTestFinished(demo.stop);
  const status = () => exchange(demo.socket, ['status']);
  expect(values(await exchange(demo.socket, ['outputs']), 'plugin')).toEqual(['alsa', 'null', 'fifo']);
  await expect.poll(async () => Number(values(await status(), 'elapsed'))).toBeGreaterThan(0.2);
  expect(await status()).toEqual(expect.arrayContaining(['state: play', 'volume: 70']));
  expect(values(await status(), 'error')).toEqual([]);
});

test('the demo outlasts Ctrl-C to its process group, but not SIGKILL of its owner', async () => {
  const script = `
    import { startDemo } from './src/host/demo.ts';
    process.on('SIGINT', () => console.log('interrupted'));
    process.stdin.resume();
    console.log((await startDemo()).socket);`;
  const owner = spawn(process.execPath, ['--import=tsx', '--input-type=module', '-e', script], {
    detached: true,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void owner.kill('SIGKILL'));
  const socket = String(await once(owner.stdout, 'data')).trim();

  process.kill(-Number(owner.pid), 'SIGINT');
  await once(owner.stdout, 'data');
  expect(await exchange(socket, ['status'])).toContain('state: play');

  const watcher = connect(socket).on('error', () => {});
  await once(watcher, 'data');
  watcher.write('idle message\n'); // No timeout applies now: only mpd's death ends the connection.
  const mpdGone = new Promise((resolve) => watcher.resume().on('close', resolve));
  owner.kill('SIGKILL');
  await mpdGone;
  await expect.poll(() => existsSync(dirname(socket))).toBe(false);
});

test('without mpd the demo says how to install it', async () => {
  const empty = temporaryFolder();
  await expect(startDemo({ PATH: empty, TACET_AUDIO_OUTPUT: 'null' })).rejects.toThrow(
    /mpd is not installed.* install mpd/,
  );
});
