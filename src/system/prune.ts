import { readdir, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface CacheLimits {
  readonly mostFiles: number;
  readonly mostBytes?: number;
  /** So many more go once there are too many, so that few writes pay for looking at every file. */
  readonly spareFiles?: number;
}

/** A draft that has not grown for this long was left by a tacet that was killed. */
const ABANDONED_MS = 60_000;

/** Brings the cache folder of a file that has just been written within its limits. The oldest others go. */
export async function pruneAround(written: string, limits: CacheLimits): Promise<void> {
  const { mostFiles, mostBytes = Number.POSITIVE_INFINITY, spareFiles = 0 } = limits;
  const folder = dirname(written);
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (spareFiles > 0 && paths.length <= mostFiles) return;
  const found = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  const files = paths.flatMap((path, at) => {
    const stats = found[at];
    if (!stats?.isFile()) return [];
    // Others may be dated later, by a clock that has since been set back.
    return { path, size: stats.size, time: path === written ? Number.POSITIVE_INFINITY : stats.mtimeMs };
  });
  let [bytes, kept] = [0, 0];
  for (const { path, size, time } of files.sort((a, b) => b.time - a.time)) {
    const isDraft = path.endsWith('.tmp');
    if (!isDraft) [bytes, kept] = [bytes + size, kept + 1];
    const isOver = bytes > mostBytes || kept > mostFiles - spareFiles;
    if (isDraft ? Date.now() - time > ABANDONED_MS : isOver && path !== written)
      await rm(path, { force: true });
  }
}
