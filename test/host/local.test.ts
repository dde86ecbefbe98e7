import { execFile, spawn } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { launchMpd } from '../../src/host/daemon.ts';
import { runningLocal, startLocal, stopLocal } from '../../src/host/local.ts';
import { isRunning, readRecord, writeRecord } from '../../src/host/local-record.ts';
import { watchSpeakers } from '../../src/media/sound/speakers.ts';
import { writeFiles } from '../../src/system/files.ts';
import { exchange } from '../support/exchange.ts';
import { silentFile } from '../support/mpd-server.ts';
import { manySongs } from '../support/songs.ts';
import { temporaryFolder } from '../support/temporary-folder.ts';

function newUser(homeName = 'home') {
  const HOME = join(temporaryFolder(), homeName);
  const env = { HOME, PATH: process.env.PATH, TACET_AUDIO_OUTPUT: 'null' };
  onTestFinished(async () => void (await stopLocal(env)));
  const state = join(HOME, '.local/state/tacet/local');
  const music = (name: string, count: number) => {
    writeFiles(join(HOME, name), manySongs(count).map(silentFile));
    return join(HOME, name);
  };
  const record = () => readRecord(state) ?? expect.unreachable('no record was written');
  return { env, state, music, record };
}

async function scanned(socket: string, songs: number) {
  const report = async () =>
    (await exchange(socket, ['stats', 'status'])).filter((line) => /^(songs|updating_db):/.test(line));
  await expect.poll(report).toEqual([`songs: ${songs}`]);
}

test('the music goes on after tacet exits, and the next start rejoins it with or without the folder', async () => {
  const { env, music, record, state } = newUser();
  const folder = music('Records', 3);
  const script = `import { startLocal } from './src/host/local.ts'; await startLocal(process.argv[1], process.env);`;
  await promisify(execFile)(process.execPath, ['--import=tsx', '--input-type=module', '-e', script, folder], {
    env,
  });
  const { socket, pid } = record();
  await scanned(socket, 3);
  symlinkSync(folder, `${folder} link`);

  expect(runningLocal(env)?.socket).toBe(socket);
  expect(await startLocal(undefined, env)).toMatchObject({ socket, musicDirectory: folder });
  expect(await startLocal(`${folder} link/`, env)).toMatchObject({ socket, musicDirectory: folder });
  expect(record().pid).toBe(pid);
  expect(statSync(state).mode & 0o077).toBe(0);

  expect(await stopLocal(env)).toBe(true);
  expect(runningLocal(env)).toBeUndefined();
  expect(await stopLocal(env)).toBe(false);
});

test('each folder keeps its own queue and playlists, and songs added meanwhile are found', async () => {
  const { env, music } = newUser();
  const first = await startLocal(music('a/Music', 3), env);
  await scanned(first.socket, 3);
  await exchange(first.socket, ['add many', 'save kept', 'play 1']);

  const second = await startLocal(music('b/Music', 2), env);
  await scanned(second.socket, 2);
  expect(await exchange(second.socket, ['listplaylists', 'playlistinfo'])).toEqual([]);

  const again = await startLocal(music('a/Music', 5), env);
  await scanned(again.socket, 5);
  expect(await exchange(again.socket, ['status', 'listplaylists'])).toEqual(
    expect.arrayContaining(['playlistlength: 3', 'song: 1', 'state: pause', 'playlist: kept']),
  );
});

test('an mpd from before the visualiser is rejoined, and its next start adds the fifo to the same state', async () => {
  const { env, music, record, state } = newUser();
  await scanned((await startLocal(music('Music', 2), env)).socket, 2);
  const old = record();
  await stopLocal(env);
  await launchMpd({
    ...old,
    lasting: true,
    settings: {
      music_directory: old.musicDirectory,
      db_file: join(old.directory, 'database'),
      state_file: join(old.directory, 'state'),
      audio_output: [{ type: 'null', name: 'Silence' }],
    },
    onSpawn: (pid) => writeRecord(state, { ...old, pid }),
  });
  await exchange(old.socket, ['add many']);
  expect(await startLocal(undefined, env)).toMatchObject({ socket: old.socket, sound: undefined });

  await stopLocal(env);
  const { socket, sound } = await startLocal(undefined, env);
  expect(statSync(String(sound?.source)).isFIFO()).toBe(true);
  const report = await exchange(socket, ['status', 'outputs']);
  expect(report).toEqual(expect.arrayContaining(['playlistlength: 2', 'outputname: Visualiser']));
  expect(report).not.toContain('outputenabled: 0');
});

test("speakers that do not open are reported, though the visualiser's output plays on", async () => {
  const { env, music } = newUser();
  const deaf = { ...env, TACET_AUDIO_OUTPUT: 'alsa', ALSA_CONFIG_PATH: '/dev/null' };
  const { socket, sound } = await startLocal(music('Music', 1), deaf);
  const failures: string[] = [];
  onTestFinished(watchSpeakers(String(sound?.logFile), (words) => failures.push(words)));
  await scanned(socket, 1);
  await exchange(socket, ['add many', 'play']);
  await expect.poll(() => failures[0]).toContain('Failed to open "Speakers"');
});

test('a folder that is empty for now, like an unmounted drive, costs no songs', async () => {
  const { env, music } = newUser();
  const folder = music('Music', 3);
  await scanned((await startLocal(undefined, env)).socket, 3);
  await stopLocal(env);
  renameSync(folder, `${folder} away`);
  mkdirSync(folder);
  await scanned((await startLocal(undefined, env)).socket, 3);
});

test('quotes in paths stay text, and a home too long for a socket works', async () => {
  const { env, music } = newUser(`it's "a" \\ $(home) ${'long '.repeat(20)}`);
  const { socket } = await startLocal(music('"live" #1 \\ 夜', 2), env);
  await scanned(socket, 2);
  expect(runningLocal(env)?.socket).toBe(socket);
  await stopLocal(env);
  expect(existsSync(dirname(socket))).toBe(false);
});

test('two starts at once share one mpd', async () => {
  const { env, music, record } = newUser();
  const folder = music('Music', 1);
  const start = () => startLocal(folder, env).then(() => record().pid);
  const [first, second] = await Promise.all([start(), start()]);
  expect(second).toBe(first);
});

test('a crashed mpd, an abandoned lock and a deleted socket are all recovered from', async () => {
  const { env, music, record, state } = newUser();
  await startLocal(music('Music', 1), env);
  const crashed = record();
  process.kill(crashed.pid, 'SIGKILL');
  await expect.poll(() => runningLocal(env)).toBeUndefined();
  mkdirSync(join(state, 'lock'));
  utimesSync(join(state, 'lock'), 0, 0);
  await scanned((await startLocal(undefined, env)).socket, 1);

  const unreachable = record();
  rmSync(unreachable.socket);
  await scanned((await startLocal(undefined, env)).socket, 1);
  expect(isRunning(unreachable)).toBe(false);
});

test('a process that has inherited the recorded id is left alone', async () => {
  const { env, state } = newUser();
  const bystander = spawn('cat');
  onTestFinished(() => void bystander.kill());
  mkdirSync(state, { recursive: true });
  await writeRecord(state, {
    pid: Number(bystander.pid),
    socket: join(state, 'socket'),
    musicDirectory: state,
    directory: state,
  });
  expect(await stopLocal(env)).toBe(false);
  bystander.stdin.write('alive');
  await expect.poll(() => String(bystander.stdout.read())).toBe('alive');
});

test('a bad folder is explained and leaves the running mpd playing', async () => {
  const { env, music } = newUser();
  await expect(startLocal(undefined, env)).rejects.toThrow(/Music" does not exist.*tacet --local DIR/);
  const { socket } = await startLocal(music('Music', 1), env);
  writeFiles(env.HOME, [['notes', '']]);
  await expect(startLocal(join(env.HOME, 'typo'), env)).rejects.toThrow('typo" does not exist');
  await expect(startLocal(join(env.HOME, 'notes'), env)).rejects.toThrow('notes" is not a folder');
  await expect(startLocal(music('two\nlines', 1), env)).rejects.toThrow('line break');
  await scanned(socket, 1);
});

test('without mpd it says how to install it', async () => {
  const { env, music } = newUser();
  await expect(startLocal(music('Music', 1), { ...env, PATH: env.HOME })).rejects.toThrow(
    /not installed.* install mpd/,
  );
  expect(runningLocal(env)).toBeUndefined();
});
