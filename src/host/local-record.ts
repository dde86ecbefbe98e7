import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What is written down about the private mpd, so that a later tacet can find it. */
export interface LocalRecord {
  pid: number;
  socket: string;
  musicDirectory: string;
  /** Holds its mpd.conf, database, queue, playlists and stickers. */
  directory: string;
}

const FILE_NAME = 'running.json';

export function writeRecord(home: string, record: LocalRecord): void {
  const file = join(home, FILE_NAME);
  writeFileSync(`${file}.new`, JSON.stringify(record));
  renameSync(`${file}.new`, file);
}

/** A missing or damaged record is none. */
export function readRecord(home: string): LocalRecord | undefined {
  try {
    const record: LocalRecord = JSON.parse(readFileSync(join(home, FILE_NAME), 'utf8'));
    const paths = [record.socket, record.musicDirectory, record.directory];
    return Number.isInteger(record.pid) && paths.every((path) => typeof path === 'string')
      ? record
      : undefined;
  } catch {
    return undefined;
  }
}

export function removeRecord(home: string): void {
  rmSync(join(home, FILE_NAME), { force: true });
}

/** After a crash or a reboot the process id may be another program's, which must not be signalled. */
export function isRunning({ pid, directory }: LocalRecord): boolean {
  return commandLine(pid).includes(join(directory, 'mpd.conf'));
}

export function commandLine(pid: number): string {
  try {
    return existsSync('/proc/self/cmdline')
      ? readFileSync(`/proc/${pid}/cmdline`, 'utf8')
      : execFileSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8', stdio: 'pipe' });
  } catch {
    return '';
  }
}
