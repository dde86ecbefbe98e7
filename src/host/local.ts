import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, opendirSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { MpdClient } from '../mpd/index.ts';
import { withLock } from '../system/lock.ts';
import {
  musicDirectory as defaultMusicDirectory,
  fitsSocketAddress,
  stateDirectory,
} from '../system/paths.ts';
import { fifoOutput, findSpeakers, type OwnSound, ownSound, SILENCE } from './audio-output.ts';
import { greets, launchMpd } from './daemon.ts';
import { startLocalDaemon, stopLocalDaemon } from './local-daemon.ts';
import { isRunning, type LocalRecord, readRecord, removeRecord, writeRecord } from './local-record.ts';

type Env = NodeJS.ProcessEnv;

export interface Local {
  socket: string;
  musicDirectory: string;
  playlistDirectory: string;
  /** Absent while an mpd runs that was started without that output. */
  sound: OwnSound | undefined;
}

const GREETING_TIMEOUT_MS = 10_000;
const STOP_TIMEOUT_MS = 30_000;
const POLL_MS = 20;
const ADVICE = 'Name the folder that holds your music: tacet --local DIR';

/**
 * Rejoins the private mpd, or starts it and returns while it scans. One runs at a time: asking for another
 * folder stops it. Each folder keeps its own database, queue, playlists and stickers.
 */
export async function startLocal(directory: string | undefined, env: Env): Promise<Local> {
  const named = directory === undefined ? undefined : checkMusicFolder(directory);
  const home = localHome(env);
  mkdirSync(home, { recursive: true, mode: 0o700 });
  return withLock(join(home, 'lock'), async () => {
    const record = readRecord(home);
    const running = record && isRunning(record) ? record : undefined;
    const musicDirectory = named ?? running?.musicDirectory ?? checkMusicFolder(defaultMusicDirectory(env));
    if (running?.musicDirectory === musicDirectory && (await greets(running.socket, GREETING_TIMEOUT_MS))) {
      return localOf(running);
    }
    await stop(home);
    return start(home, musicDirectory, env);
  });
}

/** Returns once mpd has saved its state and gone; false if none was running. */
export async function stopLocal(env: Env): Promise<boolean> {
  const home = localHome(env);
  return existsSync(home) && withLock(join(home, 'lock'), () => stop(home));
}

/** Gives the private mpd a daemon, with these flags, if it has none. */
export function keepLocalDaemon(env: Env, flags: readonly string[]): Promise<void> {
  const home = localHome(env);
  return withLock(join(home, 'lock'), async () => startLocalDaemon(home, env, flags));
}

/** The private mpd, if it is there to be rejoined. */
export function runningLocal(env: Env): Local | undefined {
  const record = readRecord(localHome(env));
  return record && isRunning(record) && existsSync(record.socket) ? localOf(record) : undefined;
}

function localOf({ socket, musicDirectory, directory }: Omit<LocalRecord, 'pid'>): Local {
  const sound = { ...ownSound(directory), logFile: join(directory, 'mpd.log') };
  return {
    socket,
    musicDirectory,
    playlistDirectory: join(directory, 'playlists'),
    sound: existsSync(sound.source) ? sound : undefined,
  };
}

function localHome(env: Env): string {
  return join(stateDirectory(env), 'local');
}

/** The folder's real path, so that every spelling of it shares one state. */
function checkMusicFolder(path: string): string {
  let real: string;
  try {
    isEmpty(path);
    real = realpathSync(path);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reasons: Record<string, string> = { ENOENT: 'does not exist', ENOTDIR: 'is not a folder' };
    const reason = reasons[code ?? ''] ?? `cannot be read (${code ?? message})`;
    throw new Error(`${JSON.stringify(path)} ${reason}. ${ADVICE}`, { cause });
  }
  if (real.includes('\n'))
    throw new Error(`MPD cannot use ${JSON.stringify(real)}: it has a line break in its name.`);
  return real;
}

function isEmpty(path: string): boolean {
  const folder = opendirSync(path);
  try {
    return folder.readSync() === null;
  } finally {
    folder.closeSync();
  }
}

async function start(home: string, musicDirectory: string, env: Env): Promise<Local> {
  const label = basename(musicDirectory).replace(/\W+/g, '_').slice(0, 40);
  const digest = createHash('sha256').update(musicDirectory).digest('hex').slice(0, 12);
  const directory = join(home, `${label}-${digest}`);
  const database = join(directory, 'database');
  mkdirSync(join(directory, 'playlists'), { recursive: true });
  // MPD scans by itself only when it has no database. An empty folder may be a drive that is not mounted,
  // and scanning that would erase the queue and the stickers.
  const needsUpdate = existsSync(database) && !isEmpty(musicDirectory);
  const settings = {
    music_directory: musicDirectory,
    playlist_directory: join(directory, 'playlists'),
    db_file: database,
    sticker_file: join(directory, 'stickers'),
    state_file: join(directory, 'state'),
    state_file_interval: 20,
    restore_paused: 'yes',
    auto_update: 'yes',
    max_playlist_length: 1_000_000,
    max_command_list_size: 64 * 1024,
    max_output_buffer_size: 128 * 1024,
    audio_output: [(await findSpeakers(env)) ?? SILENCE, fifoOutput(ownSound(directory))],
  };

  // Not in XDG_RUNTIME_DIR, which is emptied at logout while the music goes on.
  const preferred = join(home, 'socket');
  const socket = fitsSocketAddress(preferred) ? preferred : join(mkdtempSync('/tmp/tacet-local-'), 'socket');
  try {
    await launchMpd({
      directory,
      socket,
      settings,
      env,
      lasting: true,
      onSpawn: (pid) => writeRecord(home, { pid, socket, musicDirectory, directory }),
    });
  } catch (error) {
    forget(home, socket);
    throw error;
  }
  if (needsUpdate) await update(socket);
  return localOf({ socket, musicDirectory, directory });
}

async function update(socket: string): Promise<void> {
  const client = new MpdClient({ host: socket });
  try {
    await client.update();
  } finally {
    await client.close();
  }
}

async function stop(home: string): Promise<boolean> {
  await stopLocalDaemon(home);
  const record = readRecord(home);
  if (!record) return false;
  const wasRunning = isRunning(record);
  if (wasRunning) await terminate(record);
  forget(home, record.socket);
  return wasRunning;
}

async function terminate(record: LocalRecord): Promise<void> {
  process.kill(record.pid, 'SIGTERM');
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  while (isRunning(record)) {
    if (Date.now() > deadline) {
      throw new Error(`The private mpd does not stop. To force it, run: kill -KILL ${record.pid}`);
    }
    await delay(POLL_MS);
  }
}

function forget(home: string, socket: string): void {
  removeRecord(home);
  try {
    rmSync(socket, { force: true });
    if (dirname(socket) !== home) rmdirSync(dirname(socket));
  } catch {
    // A reboot has cleared the temporary folder already.
  }
}
