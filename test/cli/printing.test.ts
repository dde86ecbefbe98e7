import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { field, letterSongs } from '../support/player.ts';
import { runOnPty } from '../support/pty.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';
import { failure, shellOn } from './shell.ts';

const PATIENCE = { timeout: 30_000 };
const HARMFUL = /[^\n\P{Cc}]|[\u2028\u202e]/u;

test('the JSON of the status has exactly the promised fields', async () => {
  const { mpd, json, output } = await shellOn({ songs: letterSongs(2), audio: true });
  await mpd.send('add ""', 'play 1', 'pause 1');
  const tags = { Title: ['B'], Artist: ['Artist 1'], Album: ['Album 1'], Track: ['2'] };
  const id = Number(field(await mpd.send('currentsong'), 'Id'));
  const song = { file: 'B.flac', duration: 201, tags, id, row: 2, priority: 0 };
  expect(await json('status')).toEqual({
    state: 'pause',
    song,
    elapsed: expect.any(Number),
    duration: 201,
    volume: 100,
    repeat: false,
    random: false,
    single: false,
    consume: false,
    queueLength: 2,
    updating: false,
    error: null,
  });
  expect(await json('current')).toEqual(song);
  expect((await json('queue'))[1]).toEqual(song);
  expect(await json('playlists')).toEqual([]);
  expect(await output('-f', '[%genre% ]%title% %state% %time%', 'current')).toBe('B paused 3:21\n');
  expect(await output('status')).toMatch(/^Artist 1 - B\n\[paused\] #2\/2 +0:\d\d\/3:21\nvolume: 100%/);
});

test('hostile tags print as harmless text, and JSON still reads back exactly', async () => {
  const { mpd, output, env } = await shellOn({ songs: awkwardSongs });
  await mpd.send('add ""');
  const json = await output('queue', '--json');
  for (const text of [json, await output('queue'), await output('queue', '-f', '%title%')])
    expect(text).not.toMatch(HARMFUL);
  expect(
    JSON.parse(json)
      .map(({ file }) => file)
      .sort(),
  ).toEqual(awkwardSongs.map(({ file }) => file).sort());
  await runOnPty(['search', 'hostile', 'name'], env).shows('hostile/name ␛[2J .flac');
});

test('a closed pipe is quiet', async () => {
  const { mpd, bash } = await shellOn({ songs: manySongs(10_000) });
  await mpd.send('add ""');
  expect(await bash('tacet queue --json | head -n 1')).toEqual({ status: 0, stdout: '[\n', stderr: '' });
});

test('outputs are listed, and switched by number or name', async () => {
  const { json, output, tacet } = await shellOn({});
  await output('outputs', 'disable', '1');
  const [first] = await json('outputs');
  expect(first).toMatchObject({ number: 1, enabled: false });
  await output('outputs', 'toggle', first.name);
  expect(await output('outputs', '-f', '%enabled%')).toBe('true\n');
  expect(await tacet('outputs', 'enable', '9')).toEqual(failure(1, 'no output "9"'));
});

test('a cover is written whole to a pipe or a file, and never to a terminal', async () => {
  const picture = Buffer.concat([
    Buffer.from('\x89PNG', 'latin1'),
    Buffer.from(Array.from({ length: 300_000 }, (_, index) => (index * 7) % 251)),
  ]);
  const { bash, output, tacet, home, env } = await shellOn({
    songs: [
      { file: 'a/1.flac', tags: {} },
      { file: 'b/2.flac', tags: {} },
    ],
    audio: true,
    files: { 'a/cover.png': picture },
  });
  await bash('tacet cover a/1.flac > piped');
  await output('cover', 'a/1.flac', '--output', 'saved');
  for (const name of ['piped', 'saved']) expect(readFileSync(join(home, name)).equals(picture)).toBe(true);
  expect(await tacet('cover', 'b/2.flac')).toEqual(failure(1, 'no cover'));
  expect(await runOnPty(['cover', 'a/1.flac'], env).exit).toBe(2);
});

test('watch prints a line per change and survives a restart', async () => {
  const { mpd, start } = await shellOn({ songs: letterSongs(2), audio: true });
  const { stdout } = start(['watch', '--format', '%state%[ %title%]']);
  await expect.poll(stdout, PATIENCE).toBe('stopped\n');
  await mpd.send('setvol 10', 'add ""', 'play');
  await expect.poll(stdout, PATIENCE).toBe('stopped\nplaying A\n');
  await mpd.restart();
  await expect.poll(stdout, PATIENCE).toMatch(/offline\n.+\n$/);
  await mpd.send('clear', 'add B.flac', 'play');
  await expect.poll(stdout, PATIENCE).toMatch(/offline\n[\s\S]*playing B\n$/);
});

test('watch --tick follows the time', async () => {
  const { mpd, start } = await shellOn({ songs: letterSongs(1), audio: true });
  await mpd.send('add ""', 'play');
  const { stdout } = start(['watch', '--tick', '-f', '%currenttime%']);
  await expect.poll(stdout, PATIENCE).toMatch(/^(\d:\d\d\n){3}/);
});

test('listen prints what send sends, also after a restart', async () => {
  const { mpd, start, output, tacet } = await shellOn({});
  expect(await tacet('send', 'news', 'hello')).toEqual(failure(1, 'Nobody listens on "news"'));
  const { stdout } = start(['listen', 'news']);
  const subscribed = () => expect.poll(() => mpd.send('channels'), PATIENCE).toEqual(['channel: news']);
  await subscribed();
  await output('send', 'news', 'hello', '"there"');
  await expect.poll(stdout, PATIENCE).toBe('hello "there"\n');
  await mpd.restart();
  await subscribed();
  await output('send', 'news', 'again');
  await expect.poll(stdout, PATIENCE).toBe('hello "there"\nagain\n');
  expect(await tacet('listen', 'no good')).toEqual(failure(1, 'channel name'));
});
