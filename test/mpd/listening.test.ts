import { expect, test } from 'vitest';
import { AckCode, MpdArgumentError, MpdConnectionError, type MpdEvent } from '../../src/mpd/index.ts';
import {
  clientOf,
  connected,
  letterSongs,
  occurrences,
  relayed,
  serverWith,
  testOnRecentMpd,
} from './setup.ts';

const DONE = { done: true, value: undefined };

test('a field is heard at once, then only when it changes, also by a late listener', async () => {
  const server = await serverWith();
  const mpd = clientOf(server);
  const [early, late, repeats]: unknown[][] = [[], [], []];
  mpd.on('status:crossfade', (value) => early.push(value));
  mpd.on('status:repeat', (value) => repeats.push(value));
  await expect.poll(() => early).toEqual([0]);
  await server.send('crossfade 3');
  await expect.poll(() => early).toEqual([0, 3]);
  mpd.on('status:crossfade', (value) => late.push(value));
  await expect.poll(() => late).toEqual([3]);
  expect(early).toEqual([0, 3]);
  expect(repeats).toEqual([false]);
});

test('a change made while the link was down is heard', async () => {
  const { server, relay, mpd } = await relayed();
  const events = mpd.events('status:random');
  expect((await events.next()).value.value).toBe(false);
  relay.silence();
  await server.send('random 1');
  relay.cut();
  relay.resume();
  expect((await events.next()).value).toEqual({ type: 'status:random', value: true });
});

testOnRecentMpd('status is heard after a login, and after moving to another partition', async () => {
  const { mpd } = await connected({ config: { password: 'hunter2@read,admin' } });
  const partitions: unknown[] = [];
  mpd.on('status:partition', (name) => partitions.push(name));
  await mpd.waitFor('drained');
  await mpd.password('hunter2');
  await expect.poll(() => partitions).toEqual(['default']);
  await mpd.newPartition('kitchen');
  await mpd.partition('kitchen');
  await expect.poll(() => partitions).toEqual(['default', 'kitchen']);
});

test('the song is heard when it changes, and not when it moves', async () => {
  const { mpd, server } = await connected({ songs: letterSongs, audio: true });
  const songs = mpd.events('song');
  const next = async () => (await songs.next()).value.value?.file;
  expect(await next()).toBeUndefined();
  await server.send('add one/a.flac', 'add one/b.flac', 'add one/c.flac', 'play');
  expect(await next()).toBe('one/a.flac');
  await server.send('move 0 1');
  for await (const { value } of mpd.events('status:songPosition')) if (value === 1) break;
  await server.send('next');
  expect(await next()).toBe('one/c.flac');
});

test('the catch-all hears connection, subsystem and field', async () => {
  const server = await serverWith();
  const mpd = clientOf(server);
  const events: MpdEvent[] = [];
  mpd.on('*', (event) => events.push(event));
  await mpd.repeat(true);
  await expect
    .poll(() => events)
    .toEqual(
      expect.arrayContaining([
        { type: 'connection', value: { state: 'connected' } },
        { type: 'options', value: undefined },
        { type: 'status:repeat', value: true },
      ]),
    );
});

test('ticks count on from a seek without asking MPD', async () => {
  const { mpd, relay } = await relayed({ songs: letterSongs, audio: true });
  await mpd.add('one');
  await mpd.seek(0, 40.8);
  const ticks = mpd.events('tick');
  const first = (await ticks.next()).value.value;
  const asked = occurrences(relay.sent(), 'status');
  expect(first).toBeGreaterThan(40);
  expect((await ticks.next()).value.value).toBeGreaterThan(first);
  expect(occurrences(relay.sent(), 'status')).toBe(asked);
  await mpd.pause(true);
  await mpd.waitFor('drained');
  await ticks.return();
  const paused: number[] = [];
  mpd.on('tick', (elapsed) => paused.push(elapsed));
  await mpd.waitFor([], { timeout: 1100 });
  expect(paused).toEqual([]);
});

test('closing ends iterators and rejects waits, then and later', async () => {
  const { mpd } = await connected();
  const reading = mpd.events('database').next();
  const waiting = expect(mpd.waitFor('database')).rejects.toThrow(MpdConnectionError);
  await mpd.close();
  expect(await reading).toEqual(DONE);
  await waiting;
  expect(await mpd.events().next()).toEqual(DONE);
  await expect(mpd.waitFor('connected')).rejects.toThrow('closed');
  await expect(mpd.listen('lights')).rejects.toThrow('closed');
});

test('waitFor gives the first of connected, drained, a subsystem and the timeout', async () => {
  const server = await serverWith();
  const mpd = clientOf(server);
  expect(await mpd.waitFor('drained')).toBe('drained');
  expect(mpd.state).toBe('idle');
  expect(await mpd.waitFor('connected')).toBe('connected');
  expect(await mpd.waitFor(['database', 'connected'])).toBe('connected');
  expect(await mpd.waitFor('mount', { timeout: 5 })).toBe('timeout');
  let answered = 0;
  for (let i = 0; i < 50; i++) void mpd.ping().then(() => mpd.listAll().then(() => answered++));
  await mpd.waitFor('drained');
  expect(answered).toBe(50);
  const changed = mpd.waitFor(['mount', 'options'], { timeout: Infinity });
  await server.send('repeat 1');
  expect(await changed).toBe('options');
});

test('a misspelt event is refused', async () => {
  const { mpd } = await connected();
  expect(() => mpd.on('volume' as never, () => {})).toThrow('There is no event "volume"');
  expect(() => mpd.events('queue' as never)).toThrow(MpdArgumentError);
  await expect(mpd.waitFor('queue' as never)).rejects.toThrow(MpdArgumentError);
  await expect(mpd.waitFor([])).rejects.toThrow(MpdArgumentError);
});

test('one signal cancels commands, waits, iterators, channels and listeners, and nothing else', async () => {
  const { mpd, relay } = await relayed({ songs: letterSongs });
  const group = new AbortController();
  const view = mpd.with({ signal: group.signal });
  let heard = 0;
  view.on('options', () => heard++);
  const inbox = await view.listen('lights');
  const songs = view.eachSong();
  await songs.next();
  relay.silence();
  const tasks = [view.status(), view.cover('one/a.flac'), view.waitFor('mount'), view.listen('doors')];
  const outcomes = Promise.allSettled([...tasks, view.events('mount').next(), inbox.next()]);
  const outsider = mpd.status();
  const reason = new Error('enough');
  group.abort(reason);
  expect(await outcomes).toEqual(Array(6).fill({ status: 'rejected', reason }));
  await expect(songs.next()).rejects.toBe(reason);
  relay.resume();
  expect((await outsider).state).toBe('stop');
  await Promise.all([mpd.waitFor('options'), mpd.repeat(true)]);
  expect(heard).toBe(0);
  await expect.poll(() => mpd.channels()).toEqual([]);
});

test('each listener gets its own channel, across a restart, and the last to leave unsubscribes', async () => {
  const { mpd, server } = await connected();
  const [one, two, doors] = await Promise.all(['lights', 'lights', 'doors'].map((name) => mpd.listen(name)));
  await server.send('sendmessage doors open', 'sendmessage lights dim');
  const texts = await Promise.all([one, two, doors].map(async (inbox) => (await inbox.next()).value));
  expect(texts).toEqual(['dim', 'dim', 'open']);
  await one.return();
  await server.restart();
  await expect.poll(() => server.send('channels')).toContain('channel: lights');
  await server.send('sendmessage lights off');
  expect((await two.next()).value).toBe('off');
  await two.return();
  expect(await mpd.channels()).toEqual(['doors']);
  await expect(mpd.listen('no spaces')).rejects.toMatchObject({ code: AckCode.Argument });
});

test('a subscription made by hand keeps its unread messages, and outlives a listener', async () => {
  const { mpd, server } = await connected();
  await mpd.subscribe('lights');
  await Promise.all([mpd.waitFor('message'), server.send('sendmessage lights dim')]);
  const inbox = await mpd.listen('lights');
  expect((await inbox.next()).value).toBe('dim');
  await inbox.return();
  expect(await mpd.channels()).toEqual(['lights']);
});
