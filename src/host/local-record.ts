import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { writeAtomically } from '../system/files.ts';
import { readJsonSync } from '../system/json.ts';

/** What is written down about the private mpd, so that a later tacet can find it. */
const LocalRecord = v.object({
  pid: v.pipe(v.number(), v.integer()),
  socket: v.string(),
  musicDirectory: v.string(),
  /** Holds its mpd.conf, database, queue, playlists and stickers. */
  directory: v.string(),
});
export type LocalRecord = v.InferOutput<typeof LocalRecord>;

const FILE_NAME = 'running.json';

export async function writeRecord(home: string, record: LocalRecord): Promise<void> {
  await writeAtomically(join(home, FILE_NAME), [JSON.stringify(record)]);
}

/** A missing or damaged record is none. */
export function readRecord(home: string): LocalRecord | undefined {
  return readJsonSync(join(home, FILE_NAME), LocalRecord);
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
