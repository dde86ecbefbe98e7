import type { Stats } from 'node:fs';
import { lstatSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Skip } from '../../model/tags/skip.ts';
import { nameToBytes } from '../../mpd/index.ts';
import { replaceFile } from '../../system/files.ts';
import { isAlive } from '../../system/processes.ts';

/** Hidden, and with no ending that MPD would play. */
const COPY_NAME = /^\.tacet-(\d+)-\w+\.tmp$/;

export function copyPathBeside(path: string): string {
  return join(dirname(path), `.tacet-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}

export function removeCopy(path: string): Promise<void> {
  return rm(nameToBytes(path), { force: true }).catch(() => undefined);
}

/** Removes the copies that a killed tacet has left in a folder. */
export async function sweepCopies(folder: string): Promise<void> {
  for (const name of await readdir(nameToBytes(folder)).catch(() => [])) {
    const pid = COPY_NAME.exec(name)?.[1];
    if (pid && !isAlive(Number(pid))) await removeCopy(join(folder, name));
  }
}

/** Puts the copy in the original's place, unless that has changed since it was read. Gives its time, as MPD counts it. */
export async function replace(path: string, copy: string, stamp: string): Promise<number> {
  const { mtimeMs } = lstatSync(nameToBytes(copy));
  // Nothing else runs between these two.
  if (stampOf(lstatSync(nameToBytes(path))) !== stamp) throw new Skip('the file changed meanwhile', true);
  await replaceFile(nameToBytes(copy), nameToBytes(path));
  return Math.floor(mtimeMs / 1000);
}

/** A text that changes once the file has been written, replaced, linked to or given other rights. */
export function stampOf({ dev, ino, size, mtimeMs, ctimeMs }: Stats): string {
  return [dev, ino, size, mtimeMs, ctimeMs].join();
}
