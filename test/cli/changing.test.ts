import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startMopidy } from '../support/mopidy.ts';
import { letterSongs } from '../support/player.ts';
import { isolatedEnv, runOnPty } from '../support/pty.ts';
import { awkwardSongs, manySongs } from '../support/songs.ts';
import { failure, shellOn, shellWith } from './shell.ts';

const files = (letters: string) => [...letters].map((letter) => `${letter}.flac`);

test('playback commands change what MPD does, and take signed numbers', async () => {
  const { output, json, tacet } = await shellOn({ songs: letterSongs(4), audio: true });
  expect(await tacet('play')).toEqual(failure(1, /^tacet: The queue is empty\n$/));
  await output('add', ...files('ABCD'));
  expect(await tacet('next')).toEqual(failure(1, 'Nothing is playing'));
  for (const line of ['play 3', 'next', 'prev', 'toggle', 'seek 1:00', 'seek -10', 'volume -5', 'repeat'])
    expect(await output(...line.split(' '))).toBe('');
  await output('single', 'once');
  expect(await json('status')).toMatchObject({
    state: 'pause',
    song: { file: 'C.flac', row: 3 },
    elapsed: expect.closeTo(50, 0),
    volume: 95,
    repeat: true,
    single: 'oneshot',
  });
  expect(await output('volume')).toBe('volume: 95%\n');
  expect(await tacet('volume', '101')).toEqual(failure(2, 'from 0 to 100'));
  await output('stop');
  expect(await output('current')).toBe('');
  expect(await json('current')).toBeNull();
});

test('the queue is sorted, deduped and cleared, and history brings it back', async () => {
  const { output, json, queued } = await shellOn({ songs: letterSongs(4) });
  await output('add', ...files('BADAC'));
  await output('dedupe');
  await output('sort', '-title');
  expect(await queued()).toEqual(files('DCBA'));
  await output('clear');
  await output('clear');
  expect(await queued()).toEqual([]);
  expect(await json('history')).toMatchObject([{ number: 1, songs: 4 }]);
  await output('history', '1');
  expect(await queued()).toEqual(files('DCBA'));
});

test('clear keeps the queue when it cannot write its state', async () => {
  const { output, queued, env, home } = await shellOn({ songs: letterSongs(2) });
  await output('add', '/');
  writeFileSync(join(home, 'file'), '');
  const { tacet } = shellWith({ ...env, XDG_STATE_HOME: join(home, 'file') });
  expect(await tacet('clear')).toEqual(failure(1, 'Not done: the undo step cannot be saved'));
  expect(await queued()).toEqual(files('AB'));
});

test('save replaces a playlist only when forced, and load appends it', async () => {
  const { output, tacet, queued } = await shellOn({ songs: letterSongs(2) });
  await output('add', 'A.flac');
  await output('save', "it's", 'late');
  await output('add', 'B.flac');
  expect(await tacet('save', "it's late")).toEqual(failure(1, '--force'));
  await output('load', "it's late");
  await output('save', '--force', "it's late");
  await output('load', "it's late");
  expect(await queued()).toEqual(files('ABAABA'));
  expect(await output('playlists')).toBe("it's late\n");
  expect(await tacet('load', 'early')).toEqual(failure(1, 'no playlist "early"'));
});

test('search piped into add carries every awkward file name', async () => {
  const { bash, queued, output } = await shellOn({ songs: awkwardSongs });
  expect(await bash('tacet search flac | tacet add')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect((await queued()).sort()).toEqual(awkwardSongs.map(({ file }) => file).sort());
  expect(await output('search', 'bjork', '-decomposed')).toBe('accents/composed.flac\n');
});

test('add goes on past a missing song, and never takes an empty name for the library', async () => {
  const { start, tacet, queued } = await shellOn({ songs: letterSongs(3) });
  expect(await start(['add'], '\ufeffB.flac\r\n\r\ngone.flac\r\nA.flac').ended).toEqual(
    failure(1, /^tacet: "gone.flac" is not in the library\n$/),
  );
  expect(await tacet('add', '')).toEqual(failure(2, 'empty'));
  expect(await tacet('add', 'C.flac\nclear')).toEqual(failure(1, 'was not added'));
  expect((await tacet('add')).status).toBe(0);
  expect(await queued()).toEqual(files('BA'));
});

test('a full queue says how many songs fitted', async () => {
  const { tacet } = await shellOn({ songs: letterSongs(5), config: { max_playlist_length: '3' } });
  expect(await tacet('add', '/')).toEqual(failure(1, /3 songs fitted; raise max_playlist_length/));
});

test('commands that need no rows read neither the queue nor the stickers', async () => {
  const songs = manySongs(3000);
  const { output, mpd, home } = await shellOn({ songs, playlists: { one: [songs[0].file] } });
  await mpd.send('add ""');
  for (const args of [['add', songs[0].file], ['load', 'one'], ['random'], ['stop']])
    await output('--log', 'log', ...args);
  const log = readFileSync(join(home, 'log'), 'utf8');
  expect(log).toMatch(/> random/);
  // Only the new rows, which undo will have to find again.
  expect(
    log.match(/> (playlistinfo|plchanges|sticker).*/g)?.map((line) => /\d+:\d+/.exec(line)?.[0]),
  ).toEqual(['2999:3000', '3000:3001']);
  expect(await output('status', '-f', '%length%')).toBe('3002\n');
});

test('update --wait returns with the new song in the library', async () => {
  const { output, mpd } = await shellOn({ songs: letterSongs(1), audio: true });
  writeFileSync(join(mpd.musicDirectory, 'new.flac'), readFileSync(join(mpd.musicDirectory, 'A.flac')));
  await output('update', '--wait');
  expect(await mpd.send('listall')).toContain('file: new.flac');
});

const WINDOWS_LIST = Buffer.from('\ufeff#EXTM3U\r\nD:\\Music\\B.flac\r\ngone.flac\r\nA.flac\r\n', 'utf16le');

test('import appends or stores what it can match, and lists the rest', async () => {
  const { tacet, home, queued, mpd } = await shellOn({ songs: letterSongs(2) });
  writeFileSync(join(home, 'old.m3u'), WINDOWS_LIST);
  expect(await tacet('import', 'old.m3u')).toEqual(failure(0, /old.m3u:3: gone.flac[\s\S]*1 of 3 songs/));
  expect((await tacet('import', 'old.m3u', '--to', 'Old')).status).toBe(0);
  expect(await mpd.send('listplaylist Old')).toEqual(['file: B.flac', 'file: A.flac']);
  expect(await tacet('import', 'old.m3u', '--to', 'Old')).toEqual(failure(1, 'already a playlist'));
  expect(await tacet('import', 'none.m3u')).toEqual(failure(1, 'none.m3u'));
  expect(await queued()).toEqual(files('BA'));
});

test('the player imports too, shows what it left out, and writes the log', async () => {
  const { env, home, queued } = await shellOn({ songs: letterSongs(2) });
  writeFileSync(join(home, 'old.m3u'), WINDOWS_LIST);
  const { pty, shows, exit } = runOnPty(['--log', join(home, 'log')], env);
  await shows('The queue is empty');
  pty.write(':import ~/old.m3u\r');
  await shows(/Not imported: 1 song[\s\S]*gone.flac[\s\S]*Added 2 songs/);
  pty.write('q');
  expect(await exit).toBe(0);
  expect(await queued()).toEqual(files('BA'));
  expect(readFileSync(join(home, 'log'), 'utf8')).toContain('addid "B.flac"');
});

test('cue tracks and named streams are appended as they are', async () => {
  const cue =
    'FILE "A.flac" WAVE\nTRACK 01 AUDIO\nTITLE "One"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Two"\nINDEX 01 01:00:00\n';
  const { output, home } = await shellOn({ songs: letterSongs(1), audio: true, files: { 'a.cue': cue } });
  writeFileSync(join(home, 'radio.m3u'), '#EXTM3U\n#EXTINF:-1,Harbour Radio\nhttp://127.0.0.1:9/live\n');
  await output('add', 'a.cue');
  await output('import', 'radio.m3u');
  expect(await output('queue', '-f', '%title%|%name%')).toBe('One\nTwo\nHarbour Radio\n');
});

test('the queue commands work on Mopidy', async () => {
  const mopidy = await startMopidy({ songs: letterSongs(3) });
  onTestFinished(() => mopidy.stop());
  const { output, bash } = shellWith(isolatedEnv({ MPD_HOST: mopidy.socket }));
  expect(await bash('tacet search album | tacet add')).toEqual({ status: 0, stdout: '', stderr: '' });
  await output('sort', '-title');
  expect(await output('queue', '-f', '%title%')).toBe('C\nB\nA\n');
  await output('clear');
  expect(await output('queue', '--json')).toBe('[]\n');
});
