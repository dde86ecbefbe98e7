import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { absentFolder } from '../../src/backend/music-folder.ts';
import type { Context } from '../../src/commands/command.ts';
import { runProgram } from '../../src/commands/topics/shell/run-program.ts';
import { scriptFor } from '../../src/commands/topics/shell/running.ts';
import { possibleFolders, socketFolder, socketOf } from '../../src/host/remote/folder.ts';
import { listenForLines } from '../../src/host/remote/listen.ts';
import { songItem } from '../../src/model/items.ts';
import { bareTrack } from '../../src/model/track.ts';
import { runOnPty } from '../support/pty.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';
import { failure, shellOn } from './shell.ts';

const AWKWARD = '-rf $(touch made) "a".flac';
const CUE = 'FILE "image.flac" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:01:00\n';

test('tacet remote drives one of the open players, and :run hands songs to a program', async () => {
  const { mpd, env, tacet, output, queued, start } = await shellOn({
    songs: [AWKWARD, 'image.flac'].map((file) => ({ file, tags: {} })),
    audio: true,
    files: { 'image.cue': CUE },
  });
  env.XDG_RUNTIME_DIR = temporaryFolder();
  const folder = join(env.XDG_RUNTIME_DIR, 'tacet');
  const open = async () => {
    const player = runOnPty([], env, 200);
    await expect.poll(() => existsSync(socketOf(folder, player.pty.pid)), { timeout: 30_000 }).toBe(true);
    return player;
  };
  expect(await tacet('remote', 'stop')).toEqual(failure(1, 'No player is open'));
  const [first, second] = await Promise.all([open(), open()]);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  expect(await tacet('remote', 'stop')).toEqual(failure(1, new RegExp(`--pid: .*${second.pty.pid} \\(`)));
  expect(await output('remote', '--pid', `${second.pty.pid}`, 'add', AWKWARD)).toMatch(/^Added /);
  expect(await queued()).toEqual([AWKWARD]);
  second.pty.kill('SIGKILL');
  await second.exit;
  expect(await tacet('remote', 'seek 10')).toEqual(failure(1, 'Nothing is playing'));
  expect(readdirSync(folder)).toEqual([`${first.pty.pid}.sock`]);

  await output('remote', 'add image.cue');
  first.pty.write(`V:run printf '<%s>\\n'\r`);
  await first.shows('Done · Enter goes back');
  expect(first.emulator.text().match(/<.*>/g)).toEqual(
    [AWKWARD, 'image.flac'].map((file) => `<${join(mpd.musicDirectory, file)}>`),
  );
  first.pty.write('\r');
  await first.shows('Ran on 2 files');
  const failing = start(['remote', 'run false']).ended;
  await first.shows('Failed with status 1 · Enter');
  first.pty.write('\r');
  expect(await failing).toEqual(failure(1, 'Failed with status 1: false'));

  await output('remote', 'quit');
  expect(await first.exit).toBe(0);
  expect(readdirSync(folder)).toEqual([]);
});

test('sockets go only into a folder that is private and has a short path', () => {
  const [XDG_RUNTIME_DIR, TMPDIR] = [temporaryFolder(), temporaryFolder()];
  const env = { XDG_RUNTIME_DIR, TMPDIR };
  const [usual, fallback] = possibleFolders(env);
  expect(socketFolder(env)).toBe(usual);
  chmodSync(usual, 0o755);
  symlinkSync(temporaryFolder(), fallback);
  expect(() => socketFolder(env)).toThrow(`${fallback} is not a folder that only you can open`);
  const long = join(XDG_RUNTIME_DIR, 'x'.repeat(100));
  mkdirSync(long);
  expect(possibleFolders({ XDG_RUNTIME_DIR: long, TMPDIR })).toEqual([fallback]);
});

test.each([
  ['no JSON', 'stop\n'],
  ['no line', '{"line":7}\n'],
  ['no end', 'x'.repeat(460_000)],
])('a request with %s runs nothing', async (_, request) => {
  const env = { XDG_RUNTIME_DIR: temporaryFolder() };
  const run = async () => ({ done: true, message: 'Ran' });
  onTestFinished(await listenForLines(env, { describe: () => ({ server: '', partition: '' }), run }));
  const socket = connect(socketOf(socketFolder(env), process.pid));
  await once(socket, 'connect');
  socket.write(request);
  expect(await text(socket)).toContain('{"done":false,"message":"The request could not be read"}');
});

test('songs are appended unless the line places them, and never where they would be run or overwritten', () => {
  for (const line of ['ls -l', "awk '{print $1}'", 'find . -exec ls {} \\;', 'echo "a;"'])
    expect(scriptFor(line)).toBe(`${line} "$@"`);
  expect(scriptFor('cp "$@" there &')).toBe('cp "$@" there &');
  for (const end of ';&|>\\') expect(() => scriptFor(`ls ${end}`)).toThrow(`cannot follow "${end}"`);
});

test('without a music folder no name is an option, and too many names are refused', async () => {
  const context = {
    backend: { musicFolder: async () => absentFolder('none') },
    host: { env: { PATH: process.env.PATH }, handOver: (task: () => unknown) => task() },
  } as unknown as Context;
  const run = (line: string, files: string[]) =>
    runProgram(context, { line, script: scriptFor(line) }, files.map(bareTrack).map(songItem));
  expect(await run('test ./-rf =', ['-rf'])).toMatch(/^Ran on 1 file/);
  const many = Array.from({ length: 8000 }, (_, index) => `${index}`.padEnd(1000, 'x'));
  await expect(run('true', many)).rejects.toThrow('8,000 files are too many for one command line');
});
