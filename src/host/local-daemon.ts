import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { commandLine } from './local-record.ts';

const PID_FILE = 'daemon.pid';
const STOP_TIMEOUT_MS = 5000;
const POLL_MS = 20;

/** After a reboot the number may be another program's. */
function runningPid(home: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(home, PID_FILE), 'utf8'));
    return /daemon[\0 ]local/.test(commandLine(pid)) ? pid : undefined;
  } catch {
    return undefined;
  }
}

/** Starts this program again as `tacet daemon local`, unless that runs. Call it under the folder's lock. */
export function startLocalDaemon(home: string, env: NodeJS.ProcessEnv, flags: readonly string[]): void {
  if (runningPid(home) !== undefined) return;
  const log = openSync(join(home, 'daemon.log'), 'w');
  const args = [...process.execArgv, ...process.argv.slice(1, 2), 'daemon', 'local', ...flags];
  const daemon = spawn(process.execPath, args, {
    cwd: '/',
    env,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  // An open player does the same jobs, and the next start tries again.
  daemon.on('error', () => undefined).unref();
  writeFileSync(join(home, PID_FILE), `${daemon.pid}`);
}

export async function stopLocalDaemon(home: string): Promise<void> {
  const pid = runningPid(home);
  const deadline = Date.now() + STOP_TIMEOUT_MS;
  const signal = (name: NodeJS.Signals): void => {
    try {
      if (pid !== undefined) process.kill(pid, name);
    } catch {
      // It has just ended by itself.
    }
  };
  signal('SIGTERM');
  while (runningPid(home) !== undefined) {
    if (Date.now() > deadline) signal('SIGKILL');
    await delay(POLL_MS);
  }
  rmSync(join(home, PID_FILE), { force: true });
}
