import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';

export interface Launch {
  /** Receives mpd.conf and mpd.log. */
  directory: string;
  socket: string;
  settings: MpdSettings;
  env?: NodeJS.ProcessEnv;
  binary?: string;
  /** It is meant to go on after this process has ended. */
  lasting?: boolean;
  /** In milliseconds. It loads its whole database before it answers. */
  timeout?: number;
  /** Called as soon as the process exists, before it answers. */
  onSpawn?: (pid: number, mpd: ChildProcess) => unknown;
}

const START_TIMEOUT_MS = 60_000;
const POLL_MS = 10;
const SHELL_NOT_FOUND = 127;
/** From 0.24 mpd quits when its parent does, so this shell stays to be the parent. It prints mpd's id. */
const LASTING_PARENT = '"$@" >&2 & echo $!; exec >&-; wait $!';

/**
 * Starts mpd and waits for its greeting. It gets a session of its own, so that keys such as Ctrl-C and
 * Ctrl-Z and a closing terminal never reach it, and it does not keep this process alive.
 */
export async function launchMpd(launch: Launch): Promise<ChildProcess> {
  const { directory, socket, env, lasting, binary = 'mpd' } = launch;
  const configFile = join(directory, 'mpd.conf');
  const logFile = join(directory, 'mpd.log');
  // Without a socket of ours in bind_to_address, mpd would listen on every interface.
  const addresses = [socket, launch.settings.bind_to_address ?? []].flat().map(String);
  writeFileSync(
    configFile,
    formatMpdConfig({ zeroconf_enabled: 'no', ...launch.settings, bind_to_address: addresses }),
  );

  const args = ['--no-daemon', '--stderr', configFile];
  const log = openSync(logFile, 'w');
  const options = { cwd: '/', env, detached: true };
  const mpd = lasting
    ? spawn('/bin/sh', ['-c', LASTING_PARENT, 'sh', binary, ...args], {
        ...options,
        stdio: ['ignore', 'pipe', log],
      })
    : spawn(binary, args, { ...options, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(mpd, 'spawn').catch((cause: NodeJS.ErrnoException) => {
    throw new Error(cause.code === 'ENOENT' ? missingMpd(binary) : `Cannot run ${binary}: ${cause.message}`, {
      cause,
    });
  });
  await launch.onSpawn?.(Number(mpd.stdout ? await text(mpd.stdout) : mpd.pid), mpd);

  const deadline = Date.now() + (launch.timeout ?? START_TIMEOUT_MS);
  while (!(await greets(socket, deadline - Date.now()))) {
    if (mpd.exitCode === SHELL_NOT_FOUND && lasting) throw new Error(missingMpd(binary));
    if (hasEnded(mpd) || Date.now() > deadline) {
      const outcome = hasEnded(mpd) ? 'could not start' : 'did not answer in time';
      await endMpd(mpd, 'SIGKILL');
      const lastWords = readFileSync(logFile, 'utf8').trim().split('\n').slice(-3).join('\n');
      throw new Error(`mpd ${outcome}${lastWords && `:\n${lastWords}`}`);
    }
    await delay(POLL_MS);
  }
  mpd.unref();
  return mpd;
}

export async function endMpd(mpd: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  if (hasEnded(mpd)) return;
  mpd.ref();
  process.kill(-Number(mpd.pid), signal); // The whole group, in case a shell stands between.
  await once(mpd, 'exit');
}

/** Whether an MPD says hello on this socket file. */
export function greets(socket: string, timeoutMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    const connection = connect(socket);
    const finish = (answered: boolean): void => {
      connection.destroy();
      resolve(answered);
    };
    connection.setTimeout(Math.max(1, timeoutMs), () => finish(false));
    connection.once('data', (data) => finish(data.toString().startsWith('OK MPD ')));
    connection.on('error', () => finish(false)).on('close', () => finish(false));
  });
}

function hasEnded(mpd: ChildProcess): boolean {
  return mpd.exitCode !== null || mpd.signalCode !== null;
}

function missingMpd(binary: string): string {
  const advice =
    process.platform === 'darwin'
      ? '`brew install mpd`'
      : '`sudo apt install mpd` (Debian, Ubuntu), `sudo dnf install mpd` (Fedora, from RPM Fusion) or `sudo pacman -S mpd` (Arch)';
  return `${binary} is not installed, or not on the PATH. Install it with ${advice}.`;
}

type Value = string | number;

/** The contents of an mpd.conf. A list repeats its key, and an object is a block. */
export type MpdSettings = Record<string, Value | Value[] | Record<string, Value>[] | undefined>;

export function formatMpdConfig(settings: MpdSettings): string {
  return Object.entries(settings)
    .flatMap(([key, values]) =>
      [values ?? []]
        .flat()
        .map((value) =>
          typeof value === 'object' ? `${key} {\n${formatMpdConfig(value)}}\n` : `${key} ${quote(value)}\n`,
        ),
    )
    .join('');
}

function quote(value: Value): string {
  const text = String(value);
  if (/[\n\0]/.test(text)) {
    throw new Error(`MPD cannot be given a path or setting with a line break in it: ${JSON.stringify(text)}`);
  }
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
