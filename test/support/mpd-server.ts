import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { MpdSettings } from '../../src/host/daemon.ts';
import { endMpd, launchMpd } from '../../src/host/daemon.ts';
import { encodeFlac } from '../../src/host/demo/flac.ts';
import { playlistFiles, writeFiles } from '../../src/system/files.ts';
import { createScratch } from '../../src/system/scratch.ts';
import { exchange } from './exchange.ts';
import { formatDatabase, minorVersion } from './mpd-database.ts';
import type { TestSong } from './songs.ts';

export type { TestSong };

export interface MpdOptions {
  songs?: readonly TestSong[];
  /** Extra mpd.conf settings. A list repeats its key. */
  config?: MpdSettings;
  /**
   * Write and scan silent FLAC files. Without it the songs exist only in MPD's database: they cannot be
   * played, and `update` forgets them.
   */
  audio?: boolean;
  /**
   * The test means to play a song that has no file. Otherwise `stop` rejects if that was tried: MPD's complaint
   * comes at no fixed time, so such a test would fail only now and then.
   */
  failsToPlay?: boolean;
  /** Other files in the music folder. */
  files?: Record<string, string | Buffer>;
  playlists?: Record<string, string[]>;
  mixer?: boolean;
  stickers?: boolean;
  playlistDirectory?: boolean;
}

export interface TestMpd {
  socket: string;
  /** On 127.0.0.1. */
  port: number;
  directory: string;
  musicDirectory: string;
  playlistDirectory: string;
  /** Acts as another client, with every permission. Several lines go as one command list. */
  send(...lines: string[]): Promise<string[]>;
  /** Ends the server for good and deletes its files. */
  stop(): Promise<void>;
  /** As a crash: nothing is saved. `restart` brings it back. */
  kill(): Promise<void>;
  /** Same addresses and saved state. A setting changed to `undefined` is removed; `songs` replace the database. */
  restart(configChanges?: MpdSettings, songs?: readonly TestSong[]): Promise<void>;
}

const MILLION_SONGS_LOAD_MS = 900_000;
const SCANNED_AT = 1_700_000_100;
const OWNER_PASSWORD = 'owner-of-the-test-server';

/** Starts a private real mpd (`TACET_TEST_MPD` names the binary) that cannot outlive this process. */
export async function startMpd(options: MpdOptions = {}): Promise<TestMpd> {
  const binary = process.env.TACET_TEST_MPD || 'mpd';
  const { songs = [], files = {} } = options;
  const { directory, socket, adopt, discard } = createScratch('tacet-test');
  const musicDirectory = join(directory, 'music');
  const playlistDirectory = join(directory, 'playlists');
  const database = join(directory, 'database');
  let config = options.config ?? {};
  let port = 0;
  let mpd: ChildProcess | undefined;

  // Any password takes the default rights away, so ours is added only where rights are limited already.
  const restricted = () =>
    ['password', 'default_permissions', 'local_permissions'].some(
      (key) => key in config && config[key] !== undefined,
    );
  // Before 0.23 the right `player` is a part of `control`.
  const knownRights = (rights: string) =>
    minorVersion(binary) < 23 ? rights.replace(/\bplayer\b/, 'control') : rights;
  const launch = async () => {
    const passwords = [config.password ?? [], `${OWNER_PASSWORD}@read,add,player,control,admin`].flat();
    const settings: MpdSettings = {
      music_directory: musicDirectory,
      playlist_directory: options.playlistDirectory === false ? undefined : playlistDirectory,
      sticker_file: options.stickers === false ? undefined : join(directory, 'stickers'),
      db_file: database,
      state_file: join(directory, 'state'),
      audio_output: [
        { type: 'null', name: 'Silence', mixer_type: options.mixer === false ? 'none' : 'software' },
      ],
      // It reads hundreds of instrument files at each start, where they are installed.
      decoder: [{ plugin: 'wildmidi', enabled: 'no' }],
      ...config,
      bind_to_address: [`127.0.0.1:${port}`, config.bind_to_address ?? []].flat().map(String),
      password: restricted() ? passwords.map(String).map(knownRights) : undefined,
    };
    if (typeof config.default_permissions === 'string')
      settings.default_permissions = knownRights(config.default_permissions);
    mpd = await launchMpd({
      binary,
      directory,
      socket,
      settings,
      onSpawn: adopt,
      timeout: MILLION_SONGS_LOAD_MS,
    });
  };
  let generation = 0;
  // Dated in the past, or tacet would wait for the second of the scan to end.
  const writeDatabase = (listed: readonly TestSong[]) => {
    const scannedAt = SCANNED_AT + generation++;
    writeFileSync(database, formatDatabase(binary, listed, Object.keys(files)));
    utimesSync(database, scannedAt, scannedAt);
  };
  let fileless: string | undefined;
  const end = async (signal: NodeJS.Signals) => {
    if (mpd) await endMpd(mpd, signal);
    if (!options.audio && !options.failsToPlay) fileless ??= playedWithoutFile(directory);
  };
  const send = (...lines: string[]) => exchange(socket, lines, restricted() ? OWNER_PASSWORD : undefined);

  try {
    writeFiles(playlistDirectory, playlistFiles(options.playlists ?? {}));
    writeFiles(musicDirectory, Object.entries(files));
    if (options.audio) writeFiles(musicDirectory, songs.map(silentFile));
    else writeDatabase(songs);

    for (let attempt = 1; !mpd; attempt++) {
      port = await freePort();
      await launch().catch((error: Error) => {
        if (attempt === 5 || !error.message.includes('already in use')) throw error;
      });
    }
    // With max_connections 1, MPD may still count the connection before this one.
    const scanning = () =>
      send('status').then(
        (lines) => lines.some((line) => line.startsWith('updating_db:')),
        (error) => config.max_connections === 1 || Promise.reject(error),
      );
    while (await scanning()) await delay(10);
  } catch (error) {
    await discard();
    throw error;
  }

  return {
    socket,
    port,
    directory,
    musicDirectory,
    playlistDirectory,
    send,
    kill: () => end('SIGKILL'),
    async stop() {
      await end('SIGKILL');
      await discard();
      if (fileless)
        throw new Error(`${fileless} was played, but has no file. Set \`audio\` or \`failsToPlay\`.`);
    },
    async restart(configChanges = {}, listed = undefined) {
      await end('SIGTERM');
      if (listed) writeDatabase(listed);
      config = { ...config, ...configChanges };
      await launch();
    },
  };
}

/** The first such song in the log of the mpd that has just ended. */
function playedWithoutFile(directory: string) {
  const log = join(directory, 'mpd.log');
  if (!existsSync(log)) return undefined;
  return /Failed to decode .*?\/music\/(.*?)[":;].*No such file/.exec(readFileSync(log, 'utf8'))?.[1];
}

export function silentFile({ file, tags, duration = 180 }: TestSong): [string, Buffer] {
  return [
    file,
    encodeFlac({ tags, seconds: duration, sampleRate: 44_100, sampleBits: 16, blockSize: 32_768 }),
  ];
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
