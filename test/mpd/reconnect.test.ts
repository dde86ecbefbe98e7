import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AckCode, commands, Filter, MpdConnectionError, MpdTimeoutError } from '../../src/mpd/index.ts';
import {
  clientOf,
  connected,
  connectionEvents,
  letterSongs,
  occurrences,
  otherService,
  relayed,
  serverWith,
  testOnRecentMpd,
} from './setup.ts';

test('a restart shows as reconnecting, with each failed attempt, then connected', async () => {
  const { mpd, server } = await connected();
  const events = connectionEvents(mpd);
  await server.kill();
  await expect.poll(() => events.length).toBeGreaterThan(2);
  expect(events[1]).toMatchObject({ state: 'reconnecting' });
  expect(events[1].error?.message).toContain(`${server.socket}: connection refused`);
  await expect(mpd.with({ wait: false }).repeat(true)).rejects.toThrow(/Not connected/);
  const waiting = mpd.status();
  await server.restart();
  expect((await waiting).repeat).toBe(false);
  expect(events.at(-1)).toEqual({ state: 'connected' });
});

test('a command whose reply is lost rejects and is not sent again', async () => {
  const { mpd, relay } = await relayed({ songs: letterSongs });
  relay.cutOnRequest('addid', 'after');
  await expect(mpd.addId('one/a.flac')).rejects.toThrow(MpdConnectionError);
  expect(await mpd.playlist()).toEqual(['one/a.flac']);
  expect(occurrences(relay.sent(), 'addid')).toBe(1);
});

test('a reply cut at any stage rejects, and the next is whole', async () => {
  const { mpd, relay } = await relayed({ songs: letterSongs });
  await mpd.add('one');
  for (const bytes of [1, 3, 10, 30, 150]) {
    relay.cutAfterBytes(bytes);
    await expect(mpd.batch([commands.playlistInfo(), commands.status()])).rejects.toThrow(MpdConnectionError);
    expect(await mpd.playlistInfo()).toHaveLength(3);
  }
});

testOnRecentMpd('partition, tags and subscriptions are set again on a new connection', async () => {
  const { mpd, relay } = await relayed({ songs: letterSongs });
  await mpd.batch([commands.newPartition('attic'), commands.partition('attic'), commands.subscribe('a')]);
  await Promise.all([
    mpd.tagTypesClear(),
    mpd.tagTypesEnable(['Title']),
    mpd.subscribe('b'),
    mpd.unsubscribe('a'),
  ]);
  const events = connectionEvents(mpd);
  relay.cut();
  await expect.poll(() => events.at(-1)).toEqual({ state: 'connected' });
  expect((await mpd.with({ background: true }).status()).partition).toBe('attic');
  expect((await mpd.find(Filter.eq('Title', 'a')))[0].tags).toEqual({ Title: ['a'] });
  expect([await mpd.tagTypes(), await mpd.channels()]).toEqual([['Title'], ['b']]);
});

testOnRecentMpd('a command meant for a partition that is gone does not land in another', async () => {
  const { mpd, server } = await connected({ songs: letterSongs });
  await mpd.batch([commands.newPartition('attic'), commands.partition('attic')]);
  await server.kill();
  await expect.poll(() => mpd.state).toBe('idle');
  const refused = expect(mpd.add('one')).rejects.toMatchObject({
    code: AckCode.NotFound,
    command: 'partition',
  });
  await server.restart();
  await refused;
  expect(await mpd.status()).toMatchObject({ partition: 'default', queueLength: 0 });
});

test('a waiting command gives up with the cause, and then the client stops trying', async () => {
  const { directory } = await serverWith();
  const mpd = clientOf({ socket: join(directory, 'nothing') }, { timeout: 400 });
  await expect(mpd.status()).rejects.toThrow(/nothing: no such socket/);
  await expect.poll(() => mpd.state).toBe('idle');
});

test('a failed attempt says why in plain words', async () => {
  const ssh = await otherService((socket) => socket.write('SSH-2.0-'));
  await expect(clientOf(ssh).connect()).rejects.toThrow(`127.0.0.1:${ssh.port}: not MPD`);
  await expect(clientOf(await otherService(() => {}), { timeout: 100 }).connect()).rejects.toThrow(
    /timed out/,
  );
  const { server } = await connected({ config: { max_connections: 1 } });
  await expect(clientOf(server).connect()).rejects.toThrow(/max_connections/);
});

test('an abstract socket is reached, or the error says what to use', async () => {
  const name = `@tacet-test-${process.pid}`;
  await serverWith({ config: { bind_to_address: name } });
  const attempt = clientOf({ socket: name }).connect();
  if (Number.parseInt(process.versions.node, 10) >= 22) await expect(attempt).resolves.toBeUndefined();
  else await expect(attempt).rejects.toThrow(/use Node 22, a socket file or TCP/);
});

test('the heartbeat finds a silent link within 20 seconds', async () => {
  const { mpd, relay } = await relayed();
  await mpd.close();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const listener = clientOf(relay);
  await listener.connect();
  const events = connectionEvents(listener);
  relay.silence();
  await vi.advanceTimersByTimeAsync(20_000);
  expect(events[0]).toMatchObject({ state: 'reconnecting', error: expect.any(MpdTimeoutError) });
});

test('a short timeout rejects its own command and leaves the link up', async () => {
  const { mpd, relay } = await relayed();
  const events = connectionEvents(mpd);
  relay.silence();
  const patient = mpd.listPartitions();
  await expect(mpd.with({ timeout: 50 }).status()).rejects.toThrow(MpdTimeoutError);
  relay.resume();
  expect(await patient).toEqual(['default']);
  expect(events).toEqual([]);
});

test("a stall of our own is not the server's silence", async () => {
  const { mpd } = await connected();
  const status = mpd.with({ timeout: 1000 }).status();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
  expect((await status).state).toBe('stop');
});

test('closing lets edits on their way finish, and rejects all that comes after', async () => {
  const { mpd, server } = await connected({ songs: letterSongs });
  const added = mpd.add('one');
  await mpd[Symbol.asyncDispose]();
  await added;
  expect(await server.send('status')).toContain('playlistlength: 3');
  await expect(mpd.status()).rejects.toThrow(/closed/);
});

test('closing settles everything, even on a silent link or while connecting', async () => {
  const { mpd, relay } = await relayed();
  const late = clientOf(relay);
  relay.silence();
  const calls = Promise.allSettled([mpd.clear(), mpd.lsInfo(), late.status(), late.connect()]);
  await Promise.all([mpd.close(), late.close()]);
  expect((await calls).map(({ status }) => status)).toEqual(Array(4).fill('rejected'));
  expect([mpd.state, late.state]).toEqual(['closed', 'closed']);
});
