import { once } from 'node:events';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cacheAnswer, cachedAnswer, lyricsOf, questionOf } from '../../src/media/lyrics/fetched.ts';
import { Lrclib } from '../../src/media/lyrics/lrclib.ts';
import { readRecord, writeRecord } from '../../src/media/lyrics/record-folder.ts';
import { bareTrack } from '../../src/model/track.ts';
import { WebService } from '../../src/system/http/web-service.ts';
import { startLrclib } from '../support/lrclib.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

const LIMITS = { gapMs: 0, timeoutMs: 20_000, mostMebibytes: 1 };
const TIDE = { artist: 'Sea & Sky', title: 'Tide?', album: 'Ebb', duration: 200 };
const RECORD = {
  artistName: 'Sea & Sky',
  trackName: 'tide',
  albumName: 'Ebb',
  duration: 202,
  plainLyrics: 'plain',
};

function skip(milliseconds: number) {
  vi.setSystemTime(Date.now() + milliseconds);
  onTestFinished(() => void vi.useRealTimers());
}

test.each([
  ['by all its tags', { syncedLyrics: '[00:01]synced' }, { text: '[00:01]synced' }, 1],
  ['on another album', { albumName: 'Best of' }, { text: 'plain' }, 2],
  ['with a guest', { artistName: 'Sea & Sky feat. Sand' }, { text: 'plain' }, 3],
  ['as an instrumental', { plainLyrics: '', instrumental: true }, { isInstrumental: true }, 1],
  ['not at another length', { duration: 203 }, {}, 3],
  ['not under a longer title', { trackName: 'Tide pools' }, {}, 3],
])('a song is found %s', async (_, changes, answer, requests) => {
  const server = await startLrclib([{ ...RECORD, ...changes }]);
  expect(await new Lrclib(`${server.url}/`, LIMITS).ask(TIDE)).toEqual(answer);
  expect(server.requests).toHaveLength(requests);
  expect(server.requests[0]).toBe(
    '/api/get?track_name=Tide%3F&artist_name=Sea+%26+Sky&duration=200&album_name=Ebb',
  );
});

test("a station's title is split", () => {
  const station = { ...bareTrack('http://127.0.0.1/radio'), common: { Name: ['Radio'] } };
  expect(questionOf({ ...station, title: 'Jay-Z - A - B' })).toEqual({ artist: 'Jay-Z', title: 'A - B' });
  expect(questionOf({ ...station, title: 'The news' })).toBeUndefined();
});

test('a song of over an hour gets only the lyrics of a version as long', async () => {
  const server = await startLrclib([RECORD]);
  const lrclib = new Lrclib(server.url, LIMITS);
  const long = { ...TIDE, duration: 3780 };
  expect(await lrclib.ask(long)).toEqual({});
  server.songs.push({ ...RECORD, duration: 3781, plainLyrics: 'long' });
  expect(await lrclib.ask(long)).toEqual({ text: 'long' });
  expect(server.requests.join()).not.toContain('duration');
});

test('of the lyrics that 0.2.0 cached, only those of songs over an hour are dropped', async () => {
  const settings = { cache: temporaryFolder(), url: 'http://127.0.0.1/a' };
  const folder = { path: settings.cache, maxFiles: 9, maxBytes: 9000 };
  for (const duration of [3600, 3780])
    await writeRecord(folder, JSON.stringify([TIDE.artist, TIDE.title, TIDE.album, duration]), {
      text: 'la',
    });
  expect(await cachedAnswer(settings, { ...TIDE, duration: 3600 })).toEqual({ text: 'la' });
  expect(await cachedAnswer(settings, { ...TIDE, duration: 3780 })).toBeUndefined();
});

test('each failure has a reason', async () => {
  const { url, faults, requests } = await startLrclib([RECORD]);
  const lrclib = new Lrclib(url, LIMITS);
  faults.push(
    (response) => response.writeHead(500).end(),
    (response) => response.writeHead(403).end(),
    (response) => response.writeHead(302, { Location: `${url}/elsewhere` }).end(),
    (response) => response.end('<html>'),
    (response) => response.write('x'.repeat(2 ** 20 + 1)),
    (response) => response.destroy(),
  );
  for (const reason of [
    'fault (HTTP 500)',
    'refused',
    'HTTP 302',
    'not one of',
    'larger than 1 MiB',
    'hung up',
  ])
    await expect(lrclib.ask(TIDE)).rejects.toThrow(reason);
  expect(requests).toHaveLength(6);
  await expect(new Lrclib(`${url}/wrong`, LIMITS).ask(TIDE)).rejects.toThrow('check [lyrics] url');
  faults.push((response) => response.write('{'));
  await expect(new Lrclib(url, { ...LIMITS, timeoutMs: 50 }).ask(TIDE)).rejects.toThrow('did not answer');
  for (const bad of ['', '127.0.0.1:1', 'file:///tmp'])
    expect(() => new Lrclib(bad)).toThrow('[lyrics] url must');
});

test.each([
  [429, () => '120', 120],
  [503, () => new Date(Date.now() + 300_000).toUTCString(), 300],
  [429, () => undefined, 60],
])('after HTTP %i nothing is asked until the wait is over', async (status, header, seconds) => {
  const { url, faults, requests } = await startLrclib([RECORD]);
  const lrclib = new Lrclib(url, LIMITS);
  faults.push((response) => response.writeHead(status, header() ? { 'Retry-After': header() } : {}).end());
  await expect(lrclib.ask(TIDE)).rejects.toThrow('asks to wait');
  skip(1000 * (seconds - 20));
  await expect(lrclib.ask(TIDE)).rejects.toThrow('asks to wait');
  expect(requests).toHaveLength(1);
  skip(21_000);
  expect(await lrclib.ask(TIDE)).toEqual({ text: 'plain' });
});

test('a request names tacet, can post, and keeps the next waiting out the gap', async () => {
  const { url, faults, requests } = await startLrclib();
  const service = new WebService('It', { ...LIMITS, gapMs: 3_600_000 });
  const giveUp = new AbortController();
  faults.push(async (response, request) =>
    response.end(JSON.stringify([request.method, request.headers['user-agent'], await text(request)])),
  );
  const first = service.request(new URL(url), { method: 'POST', body: 'hello' });
  const second = service.request(new URL(url), { signal: giveUp.signal });
  expect((await first).json).toEqual(['POST', expect.stringMatching(/^tacet \d/), 'hello']);
  await new WebService('Another', LIMITS).request(new URL(`${url}/other`));
  giveUp.abort();
  await expect(second).rejects.toThrow('aborted');
  expect(requests).toEqual(['/', '/other']);
});

test('fetched text cannot control the terminal', () => {
  expect(lyricsOf({ text: '[00:01]a\x1b[2J&#27;' }).lines).toEqual([{ at: 1, text: 'a␛[2J␛' }]);
});

test('a miss lasts a week and for one server; a hit stays', async () => {
  const settings = { cache: temporaryFolder(), url: 'http://127.0.0.1/a' };
  const hit = { ...TIDE, title: 'Hit' };
  await cacheAnswer(settings, TIDE, {});
  await cacheAnswer(settings, hit, { text: 'la' });
  expect(await cachedAnswer(settings, TIDE)).toEqual({});
  expect(await cachedAnswer({ ...settings, url: 'http://127.0.0.1/b' }, TIDE)).toBeUndefined();
  skip(8 * 86_400_000);
  expect(await cachedAnswer(settings, TIDE)).toBeUndefined();
  expect(await cachedAnswer(settings, hit)).toEqual({ text: 'la' });
});

test('the least used records go, and a damaged one is empty', async () => {
  const folder = { path: temporaryFolder(), maxFiles: 2, maxBytes: 100 };
  const files = () => readdirSync(folder.path).map((name) => join(folder.path, name));
  for (const key of 'ab') await writeRecord(folder, key, { key });
  for (const file of files()) utimesSync(file, 1, 1);
  await readRecord(folder, 'a');
  await writeRecord(folder, 'c', { key: 'c' });
  expect(await Promise.all([...'abc'].map((key) => readRecord(folder, key)))).toEqual([
    { key: 'a' },
    {},
    { key: 'c' },
  ]);
  for (const file of files()) utimesSync(file, 1, 1);
  await writeRecord(folder, 'd', { key: 'd'.repeat(85) });
  expect(files().length).toBe(1);
  for (const file of files()) writeFileSync(file, '{');
  expect(await readRecord(folder, 'd')).toEqual({});
});

test('tests cannot reach a service that is not on loopback', async () => {
  const service = new WebService('Elsewhere', { gapMs: 0, timeoutMs: 1000, mostMebibytes: 1 });
  // Should the guard fail, this address is still on this machine, and the test's own.
  const server = createServer((_, response) => response.end()).listen(0, '127.0.0.2');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await expect(service.request(new URL(`http://127.0.0.2:${port}`))).rejects.toThrow(
    'tests stay on loopback',
  );
});
