import { existsSync, realpathSync } from 'node:fs';
import { mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from './files.ts';

/**
 * Moves all files below `from` to the same paths below `to`. Where both have a file, the one in `to` stays. A merge
 * that was cut off can be run again, and several processes can run it at once.
 */
export async function mergeFolder(from: string, to: string): Promise<void> {
  if (!existsSync(from)) return;
  await mkdir(to, { recursive: true, mode: 0o700 });
  // On a file system that ignores case, two names can be one folder.
  if (realpathSync.native(from) === realpathSync.native(to)) return;
  for (const entry of (await unlessMissing(readdir(from, { withFileTypes: true }))) ?? []) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    // A lock belongs to its holder, who removes it.
    if (entry.name.includes('.lock')) continue;
    if (entry.isDirectory()) await mergeFolder(source, target);
    else if (existsSync(target)) await rm(source, { force: true });
    else await unlessMissing(rename(source, target));
  }
  await rmdir(from).catch(() => undefined);
}
