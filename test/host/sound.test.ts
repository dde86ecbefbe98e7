import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, writeSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Tunnel } from '../../src/host/tunnel.ts';
import { Receiver, type SoundSource } from '../../src/media/sound/receiver.ts';
import { Samples } from '../../src/media/sound/samples.ts';
import { startSshd, unusedPort } from '../support/sshd.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { sine, startToneMpd } from '../support/tones.ts';

const POLL = { timeout: 20_000, interval: 20 };

/** Each call moves on by a step, and gives the problem, or else the tone's frequency to the nearest 40 Hz. */
function listenTo(source: string, more: Partial<SoundSource> = {}) {
  const receiver = new Receiver({
    source,
    format: '44100:16:2',
    delay: 0,
    env: { HOME: '/nowhere' },
    ...more,
  });
  onTestFinished(() => receiver.close());
  return (seconds = 0.02) => {
    const heard = receiver.listen(seconds);
    if ('problem' in heard) return heard.problem;
    const { window, rate } = heard;
    const rises = window.filter((sample, at) => window[at - 1] < 0 && sample >= 0).length;
    return 40 * Math.round((rises * rate) / window.length / 40);
  };
}

test('a fifo that is missing, stalled or garbled says so, and is heard once it is put right', () => {
  const home = temporaryFolder();
  const listen = listenTo('~/fifo', { env: { HOME: home } });
  let file: number | undefined;
  const after = (steps: number, bytes?: Buffer) =>
    Array.from({ length: steps }, () => {
      if (file && bytes) writeSync(file, bytes);
      return listen(0.1);
    }).at(-1);
  expect(after(5)).toBe('~/fifo does not exist');
  execFileSync('mkfifo', [join(home, 'fifo')]);
  expect(after(40)).toContain('sends no sound');
  file = openSync(join(home, 'fifo'), 'r+');
  onTestFinished(() => closeSync(file));
  const noise = createHash('shake256', { outputLength: 17_640 }).digest();
  expect(after(10, noise)).toContain('sends noise; is its format 44100:16:2?');
  expect(after(3, sine(1000, 0.1))).toBe(1000);
  expect(after(5)).toBe(0);
});

test.each([
  ['HTTP/1.1 200 OK\r\n\r\nOggS and so on and on', 'needs encoder "wave"'],
  [`HTTP/1.1 200 OK\r\n\r\nRIFF....WAVEfmt \x10\0\0\0${'\0'.repeat(24)}`, 'does not send WAV'],
  ['HTTP/1.1 404 Not Found\r\n\r\n', 'answers with status 404'],
  ['OK MPD 0.23.5\n', 'does not speak HTTP'],
  ['', 'sends no sound'],
])('a server that answers %j gives a reason', async (answer, reason) => {
  const server = createServer((socket) =>
    socket
      .on('error', () => {})
      .resume()
      .write(answer),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const listen = listenTo(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await expect.poll(() => String(listen(0.25)), POLL).toContain(reason);
});

test('a folder is no fifo', async () => {
  const listen = listenTo(temporaryFolder());
  await expect.poll(() => String(listen(0.25)), POLL).toContain('is not a fifo');
});

test('the delay holds the picture back, however the bytes are cut up', () => {
  const samples = new Samples({ rate: 8000, sample: '16', channels: 1 }, 0.5);
  const ramp = Buffer.from(Int16Array.from({ length: 20_000 }, (_, at) => at).buffer);
  for (let at = 0; at < ramp.length; at += 333) samples.add(ramp.subarray(at, at + 333));
  const window = new Float32Array(2);
  samples.advance(3, window);
  expect([...window].map((sample) => sample * 2 ** 15)).toEqual([15_998, 15_999]);
});

test('a tunnel carries a fifo and a wave output, and the reasons why they fail', async () => {
  const [tones, sshd] = await Promise.all([startToneMpd(), startSshd({}, onTestFinished)]);
  onTestFinished(tones.stop);
  const env = { PATH: sshd.PATH };
  const tunnel = await Tunnel.open({
    destination: 'music',
    host: tones.mpd.socket,
    env,
    terminal: undefined,
  });
  onTestFinished(() => tunnel.close());
  await tones.mpd.send('play 0');
  const sources = [tones.fifo, tones.http, '~/none', `http://127.0.0.1:${await unusedPort()}`];
  const listeners = sources.map((source) => listenTo(source, { tunnel }));
  await expect
    .poll(() => listeners.map((listen) => listen()), POLL)
    .toEqual([440, 440, expect.stringContaining('no such fifo'), expect.stringContaining('refused')]);
});
