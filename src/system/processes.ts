import { renameSync } from 'node:fs';
import { isMissing } from './files.ts';

/** Whether a process has this id. One that may not be signalled is another user's. */
export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Several tacets share folders of work, such as listens to send. One claims a file by renaming it to a name with its
 * process id and the time, which only one process can do. False if another has been quicker.
 */
export function claimFile(path: string, claimedPath: string): boolean {
  try {
    renameSync(path, claimedPath);
    return true;
  } catch (error) {
    if (isMissing(error)) return false;
    throw error;
  }
}

/** A claim ends with its process. After `maxAgeMs` the process id may be another program's. */
export function isClaimHeld(pid: number, since: number, maxAgeMs: number): boolean {
  return Math.abs(Date.now() - since) <= maxAgeMs && isAlive(pid);
}
