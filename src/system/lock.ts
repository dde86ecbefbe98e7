/**
 * A lock between processes. It is a folder with one empty file in it, whose name is unique to the holder.
 *
 * To take the lock, a process prepares such a folder and renames it into place, which fails while the folder there
 * has a file in it. To release the lock, or to break that of a dead holder, it deletes that holder's file by name. A
 * process that acts on old news therefore deletes nothing: the next holder's file has another name.
 */
import {
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isMissing } from './files.ts';
import { isAlive } from './processes.ts';

const HEARTBEAT_MS = 500;
const ABANDONED_MS = 5000;
const MAX_POLL_MS = 20;

interface Holder {
  /** `PID.RANDOM.SCOPE`. Undefined for an empty folder, which is how release 0.2 holds a lock. */
  readonly file: string | undefined;
  readonly heartbeat: number;
}

/** Runs `work` while no other process holds `path`. A holder that is suspended for 5 s loses the lock. */
export async function withLock<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  const file = await acquire(path);
  const heartbeat = setInterval(() => {
    try {
      utimesSync(join(path, file), new Date(), new Date());
    } catch {
      // The lock was broken while this process was suspended.
    }
  }, HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    release(path, file);
  }
}

async function acquire(path: string): Promise<string> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const scope = processIdScope();
  const file = `${process.pid}.${Math.random().toString(36).slice(2)}.${scope}`;
  let watched: (Holder & { since: number }) | undefined;
  for (;;) {
    const holder = holderOf(path);
    if (!holder) {
      if (take(path, file)) return file;
    } else {
      // The heartbeat is only compared with itself, so setting the clock breaks no lock.
      if (!watched || watched.file !== holder.file || watched.heartbeat !== holder.heartbeat)
        watched = { ...holder, since: performance.now() };
      if (hasEnded(holder, scope) || performance.now() - watched.since > ABANDONED_MS)
        release(path, holder.file);
    }
    await delay(Math.random() * MAX_POLL_MS);
  }
}

/** Names where this process id has its meaning, since containers and machines can share a home folder. */
function processIdScope(): string {
  const host = encodeURIComponent(hostname()).slice(0, 100);
  try {
    return `${host}-${readlinkSync('/proc/self/ns/pid').replace(/\D/g, '')}`;
  } catch {
    return host;
  }
}

function hasEnded({ file, heartbeat }: Holder, scope: string): boolean {
  if (file === undefined) return Date.now() - heartbeat > ABANDONED_MS;
  const [, pid, itsScope] = /^(\d+)\.\w*\.(.*)$/.exec(file) ?? [];
  return itsScope === scope && !isAlive(Number(pid));
}

function holderOf(path: string): Holder | undefined {
  try {
    const [file] = readdirSync(path);
    return { file, heartbeat: statSync(join(path, file ?? '')).mtimeMs };
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

function isOccupied(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOTEMPTY' || code === 'EEXIST';
}

function take(path: string, file: string): boolean {
  const prepared = `${path}.${file.split('.', 2).join('-')}.tmp`;
  mkdirSync(prepared, { mode: 0o700 });
  try {
    writeFileSync(join(prepared, file), '');
    renameSync(prepared, path);
    return true;
  } catch (error) {
    rmSync(prepared, { recursive: true, force: true });
    if (isOccupied(error)) return false;
    throw error;
  }
}

function release(path: string, file: string | undefined): void {
  if (file !== undefined) rmSync(join(path, file), { force: true });
  try {
    rmdirSync(path);
  } catch (error) {
    if (!isMissing(error) && !isOccupied(error)) throw error;
  }
}
