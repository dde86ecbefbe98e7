import { once } from 'node:events';
import { connect } from 'node:net';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startMpd, type TestMpd } from '../support/mpd-server.ts';
import { startRelay } from '../support/relay.ts';

let mpd: TestMpd;
beforeAll(async () => {
  mpd = await startMpd();
});
afterAll(() => mpd.stop());

async function connectThroughRelay() {
  await mpd.send('repeat 0');
  const relay = await startRelay(mpd);
  onTestFinished(relay.close);
  const socket = connect(relay.port, '127.0.0.1').setEncoding('utf8');
  await once(socket, 'data');
  let received = '';
  socket.on('data', (text) => {
    received += text;
  });
  const closed = new Promise((resolve) => socket.on('error', () => {}).on('close', resolve));
  return { relay, socket, closed, received: () => received };
}

test('lag holds a reply back for at least the round trip', async () => {
  const { relay, socket } = await connectThroughRelay();
  relay.setLag(60);
  const start = performance.now();
  socket.write('ping\n');
  expect(await once(socket, 'data')).toEqual(['OK\n']);
  expect(performance.now() - start).toBeGreaterThanOrEqual(60);
});

test('silence holds requests until it ends', async () => {
  const { relay, socket, received } = await connectThroughRelay();
  relay.silence();
  socket.write('repeat 1\n');
  await expect.poll(relay.sent).toBe('repeat 1\n');
  expect(await mpd.send('status')).toContain('repeat: 0');
  relay.resume();
  await expect.poll(received).toBe('OK\n');
});

test.each([
  ['before', 'repeat: 0'],
  ['after', 'repeat: 1'],
] as const)('a cut %s a request loses the reply and leaves %s', async (when, state) => {
  const { relay, socket, closed, received } = await connectThroughRelay();
  relay.cutOnRequest(/^repeat/m, when);
  socket.write('repeat 1\n');
  await closed;
  expect(received()).toBe('');
  expect(await mpd.send('status')).toContain(state);
});

test('a reply can be cut at any byte', async () => {
  const { relay, socket, closed, received } = await connectThroughRelay();
  relay.cutAfterBytes(4);
  socket.write('status\n');
  await closed;
  expect(received()).toBe('volu');
});

test('new connections work after a cut', async () => {
  const { relay, closed } = await connectThroughRelay();
  relay.cut();
  await closed;
  const [greeting] = await once(connect(relay.port, '127.0.0.1'), 'data');
  expect(String(greeting)).toMatch(/^OK MPD /);
});
