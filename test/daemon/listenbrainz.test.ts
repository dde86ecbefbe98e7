import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startDaemon } from '../../src/app/daemon.ts';
import { MpdClient } from '../../src/mpd/index.ts';
import type { Session } from '../../src/store/open-session.ts';
import { serverWith, tacet } from '../release/built.ts';
import { fixedConfig } from '../support/config.ts';
import { eventually, openDaemon } from '../support/daemon.ts';
import { startListenBrainz, TOKEN } from '../support/listenbrainz.ts';
import { BUILT_PROGRAM, isolatedEnv } from '../support/pty.ts';

const ID = '0e2f1c3a-1111-4222-8333-444455556666';
const tags = { Artist: 'Marsh Choir', Album: 'Estuary', Track: '3' };
const songs = [
  { file: 'nameless.flac', tags: { Title: 'Nameless' } },
  {
    file: 'tide.flac',
    tags: { ...tags, Title: 'Tide', MUSICBRAINZ_TRACKID: ID, MUSICBRAINZ_ALBUMID: 'none' },
  },
  { file: 'short.flac', duration: 2, tags: { ...tags, Title: 'Short' } },
];

/** As if it had listened to this song for four minutes. */
async function hear(title: string, { playback, tasks }: Session) {
  await eventually(() => playback.tracker.play?.track.title).toBe(title);
  await tasks.settled();
  Object.assign(playback.tracker.play ?? {}, { heard: 240 });
  await playback.refresh();
  await tasks.settled();
}

test('of two tacets one sends a song, and one that comes after it was counted does not', async () => {
  const [mpd, service] = await Promise.all([serverWith({ songs, audio: true }), startListenBrainz()]);
  const env = isolatedEnv();
  const open = () => openDaemon(mpd, { listenbrainz: service.account }, env);
  const both = [await open(), await open()];
  await mpd.send('add nameless.flac', 'add tide.flac', 'play');
  for (const each of both) await hear('Nameless', each);
  await mpd.send('next');
  await eventually(() => service.requests).toHaveLength(1);
  for (const each of both) await hear('Tide', each);
  await eventually(() => readdirSync(both[0].folderFor('listenbrainz/1') ?? '')).toEqual(['counted']);
  await Promise.all(both.map(({ stop }) => stop()));
  const track_metadata = {
    artist_name: 'Marsh Choir',
    track_name: 'Tide',
    release_name: 'Estuary',
    additional_info: {
      duration: 180,
      tracknumber: '3',
      recording_mbid: ID,
      submission_client: 'tacet',
      submission_client_version: expect.any(String),
    },
  };
  expect(service.requests).toEqual([
    { listen_type: 'playing_now', payload: [{ track_metadata }] },
    { listen_type: 'single', payload: [{ listened_at: expect.any(Number), track_metadata }] },
  ]);

  const next = await open();
  await hear('Tide', next);
  await mpd.send('clear', 'add short.flac', 'play');
  await eventually(service.titles).toEqual(['Tide', 'Short']);
  expect([...both, next].flatMap(({ log }) => log).join()).not.toContain('ListenBrainz');
});

test("the demo's songs are not sent", async () => {
  const [mpd, service] = await Promise.all([serverWith({ songs, audio: true }), startListenBrainz()]);
  const client = new MpdClient({ host: mpd.socket });
  onTestFinished(() => client.close());
  const env = isolatedEnv();
  const { session, close } = startDaemon(
    { client, name: 'demo', musicDirectory: mpd.musicDirectory, close: () => client.close() },
    { env, config: fixedConfig({ listenbrainz: service.account }), log: () => undefined },
  );
  await mpd.send('add tide.flac', 'play');
  await hear('Tide', session);
  await close();
  expect([service.requests, existsSync(join(env.HOME, '.local/state/tacet/listenbrainz'))]).toEqual([
    [],
    false,
  ]);
});

test('a listen outlives a kill, a quit in mid-connect and a wrong token', async () => {
  const [mpd, service] = await Promise.all([serverWith({ songs, audio: true }), startListenBrainz()]);
  const env = isolatedEnv({ MPD_HOST: mpd.socket });
  const config = join(env.HOME, 'config.toml');
  const configure = (token: string, url: string) =>
    writeFileSync(config, `[listenbrainz]\nurl = "${url}"\ntoken = "${token}"\n`);
  let log = '';
  const start = () => {
    const daemon = spawn(process.execPath, [BUILT_PROGRAM, '--config', config, 'daemon'], { env });
    onTestFinished(() => void daemon.kill('SIGKILL'));
    daemon.stderr.on('data', (data) => {
      log += data;
    });
    return daemon;
  };

  configure(TOKEN, service.url);
  service.faults.push(
    (_, answer) => answer(),
    () => undefined,
  );
  const killed = start();
  await eventually(async () => (await mpd.send('channels')).join()).toContain('tacet:scrobbles');
  await mpd.send('add short.flac', 'play');
  await eventually(() => service.requests).toHaveLength(2);
  killed.kill('SIGKILL');
  await once(killed, 'close');

  const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await once(silent, 'listening');
  configure(TOKEN, `https://127.0.0.1:${(silent.address() as AddressInfo).port}`);
  const quitting = start();
  await Promise.all([once(silent, 'connection'), eventually(() => log.match(/Connected/g)).toHaveLength(2)]);
  quitting.kill('SIGTERM');
  // Left to itself, the connection would hold the process for ten seconds.
  await expect.poll(() => quitting.exitCode, { timeout: 8000 }).toBe(0);

  configure(`${TOKEN}0`, service.url);
  start();
  await eventually(() => log).toContain('does not accept the token');
  configure(TOKEN, service.url);
  await eventually(() => service.listens).toEqual(service.requests[1].payload);
  expect(log).not.toContain(TOKEN);
});

test('a mistake in the config does not show the token', async () => {
  const env = isolatedEnv();
  const config = join(env.HOME, 'config.toml');
  writeFileSync(config, `[listenbrainz]\ntoken = "${TOKEN}\n`);
  const { stderr } = await tacet(env, 'config', 'check', config).catch((error) => error);
  expect(stderr).toContain('token');
  expect(stderr).not.toContain(TOKEN.slice(0, 8));
});
