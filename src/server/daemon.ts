import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { formatMpdConfig, type MpdSettings } from './mpd-config.ts';

export interface Launch {
  /** Receives mpd.conf and mpd.log. */
  directory: string;
  socket: string;
  settings: MpdSettings;
  env?: NodeJS.ProcessEnv;
  binary?: string;
  /** Called as soon as the process exists, before it answers. */
  onSpawn?: (pid: number, mpd: ChildProcess) => void;
}

const START_TIMEOUT_MS = 60_000;
const POLL_MS = 10;

/**
 * Starts mpd and waits for its greeting. It gets a session of its own, so that keys such as Ctrl-C and
 * Ctrl-Z and a closing terminal never reach it, and it does not keep this process alive.
 */
export async function launchMpd(launch: Launch): Promise<ChildProcess> {
  const { directory, socket, env, binary = 'mpd' } = launch;
  const configFile = join(directory, 'mpd.conf');
  const logFile = join(directory, 'mpd.log');
  // Without a socket of ours in bind_to_address, mpd would listen on every interface.
  const addresses = [socket, launch.settings.bind_to_address ?? []].flat().map(String);
  writeFileSync(
    configFile,
    formatMpdConfig({ zeroconf_enabled: 'no', ...launch.settings, bind_to_address: addresses }),
  );

  const log = openSync(logFile, 'w');
  const mpd = spawn(binary, ['--no-daemon', '--stderr', configFile], {
    cwd: '/',
    env,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  if (mpd.pid !== undefined) launch.onSpawn?.(mpd.pid, mpd);
  await once(mpd, 'spawn').catch((cause: NodeJS.ErrnoException) => {
    throw new Error(cause.code === 'ENOENT' ? missingMpd(binary) : `Cannot run ${binary}: ${cause.message}`, {
      cause,
    });
  });

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await greets(socket, deadline - Date.now()))) {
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
  mpd.kill(signal);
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
