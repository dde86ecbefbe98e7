import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { endMpd, greets } from '../../src/host/daemon.ts';
import { playlistFiles, writeFiles } from '../../src/system/files.ts';
import { createScratch } from '../../src/system/scratch.ts';
import { exchange } from './exchange.ts';
import { silentFile, type TestMpd, type TestSong } from './mpd-server.ts';

export interface MopidyOptions {
  songs: readonly TestSong[];
  /** Each lists the `file` of its songs, or URIs. */
  playlists?: Record<string, string[]>;
  maxQueueLength?: number;
}

export type TestMopidy = Omit<TestMpd, 'port' | 'kill' | 'restart'>;

const START_TIMEOUT_MS = 50_000;

/** The name that Mopidy gives to a file in the music folder. */
export function mopidyUri(file: string) {
  const encoded = encodeURIComponent(file)
    .replaceAll('%2F', '/')
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  return `local:track:${encoded}`;
}

/** Protocol lines that make the queue hold these files alone, stopped, with every mode off. */
export function mopidyQueue(files: readonly string[]) {
  return [
    'stop',
    'clear',
    ...['random', 'repeat', 'single', 'consume'].map((mode) => `${mode} 0`),
    ...files.map((file) => `addid "${mopidyUri(file)}"`),
  ];
}

/** Mopidy turns a connection away while two others wait to be accepted, so this knocks again. */
function letIn(client: Socket, path: string) {
  const mopidy = connect(path, () => client.pipe(mopidy).pipe(client));
  client.once('error', () => mopidy.destroy());
  mopidy.on('error', ({ code }: NodeJS.ErrnoException) =>
    code === 'EAGAIN' ? setTimeout(letIn, 20, client, path) : client.destroy(),
  );
}

/**
 * Starts a private real Mopidy, on a socket file, that cannot outlive this process. That takes seconds, so
 * share one among the tests of a file:
 *
 *     beforeAll(async () => { mopidy = await startMopidy({ songs }); return mopidy.stop; });
 *     const tacet = await openPlayer({ mpd: mopidy, setup: mopidyQueue(['A.flac', 'B.flac']) });
 *
 * `setup` is needed, since Mopidy has no filter expressions. It knows songs by `mopidyUri`, and hangs up
 * on `addid` with a plain path. Its root folder holds "Local media" (the scanned library) and "Files".
 */
export async function startMopidy({
  songs,
  playlists = {},
  maxQueueLength = 10_000,
}: MopidyOptions): Promise<TestMopidy> {
  const { directory, socket, adopt, discard } = createScratch('tacet-mopidy');
  const musicDirectory = join(directory, 'music');
  const playlistDirectory = join(directory, 'playlists');
  const ownSocket = join(directory, 'own');
  const configFile = join(directory, 'mopidy.conf');
  const logFile = join(directory, 'mopidy.log');
  const failure = (what: string) =>
    new Error(`mopidy ${what}:\n${readFileSync(logFile, 'utf8').slice(-2000)}`);

  const run = async (...args: string[]) => {
    const log = openSync(logFile, 'a');
    const child = spawn('mopidy', ['--config', configFile, ...args], {
      cwd: '/',
      detached: true,
      stdio: ['ignore', log, log],
      // Without the user's session bus it also leaves their keyring alone.
      env: { PATH: process.env.PATH, HOME: directory, LANG: 'C.UTF-8' },
    });
    closeSync(log);
    await once(child, 'spawn').catch((cause) => {
      throw new Error('mopidy is not installed. `npm test` installs it.', { cause });
    });
    adopt(Number(child.pid), child);
    return child;
  };

  let mopidy: ChildProcess;
  try {
    const lists = Object.entries(playlists).map(([name, files]) => [
      name,
      files.map((file) => (/^[a-z]+:/.test(file) ? file : mopidyUri(file))),
    ]);
    writeFiles(playlistDirectory, playlistFiles(Object.fromEntries(lists)));
    writeFiles(musicDirectory, songs.map(silentFile));
    writeFileSync(
      configFile,
      `[core]
cache_dir = ${directory}/cache
config_dir = ${directory}/config
data_dir = ${directory}/data
max_tracklist_length = ${maxQueueLength}
[audio]
output = fakesink sync=true
[mpd]
hostname = unix:${ownSocket}
max_connections = 100
zeroconf =
[local]
media_dir = ${musicDirectory}
scan_timeout = 30000
[file]
media_dirs = ${musicDirectory}
metadata_timeout = 30000
[m3u]
playlists_dir = ${playlistDirectory}
default_encoding = utf-8
[http]
enabled = false
[stream]
enabled = false
`,
    );
    const [code] = await once(await run('local', 'scan'), 'exit');
    if (code !== 0) throw failure('could not scan');

    mopidy = await run();
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await greets(ownSocket, deadline - Date.now()))) {
      if (mopidy.exitCode !== null || Date.now() > deadline) throw failure('did not start');
      await delay(20);
    }
    mopidy.unref();
  } catch (error) {
    await discard();
    throw error;
  }

  const door = createServer({ allowHalfOpen: true }, (client) => letIn(client, ownSocket)).unref();
  await once(door.listen(socket), 'listening');

  return {
    socket,
    directory,
    musicDirectory,
    playlistDirectory,
    send: (...lines) => exchange(socket, lines),
    async stop() {
      door.close();
      await endMpd(mopidy, 'SIGKILL');
      await discard();
    },
  };
}
