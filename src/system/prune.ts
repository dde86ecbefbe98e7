import { readdir, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

export interface FolderLimits {
  readonly maxFiles: number;
  readonly maxBytes?: number;
  /** So many more go once there are too many, so that few writes pay for looking at every file. */
  readonly spareFiles?: number;
  /** How new a file is, read from its name; undefined for one to leave alone. Default: the time of its last change. */
  rank?(name: string): number | undefined;
}

/** A temporary file that has not grown for this long was left by a tacet that was killed. */
const ABANDONED_MS = 60_000;

/** Brings the folder of a file that has just been written within its limits, by removing the oldest other files. */
export async function pruneAround(written: string, limits: FolderLimits): Promise<void> {
  const { maxFiles, maxBytes = Number.POSITIVE_INFINITY, spareFiles = 0, rank } = limits;
  const folder = dirname(written);
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (spareFiles > 0 && paths.length <= maxFiles) return;
  // Another tacet may be pruning too.
  const found = await Promise.all(paths.map((path) => stat(path).catch(() => undefined)));
  const files: { path: string; size: number; newness: number }[] = [];
  for (const [index, path] of paths.entries()) {
    const stats = found[index];
    if (!stats?.isFile()) continue;
    const newness = rank ? rank(basename(path)) : stats.mtimeMs;
    if (path.endsWith('.tmp')) {
      if (Date.now() - stats.mtimeMs > ABANDONED_MS) await rm(path, { force: true });
    } else if (newness !== undefined) {
      // Others may be dated later, by a clock that has since been set back.
      files.push({ path, size: stats.size, newness: path === written ? Number.MAX_VALUE : newness });
    }
  }
  let bytes = 0;
  for (const [newer, { path, size }] of files.sort((a, b) => b.newness - a.newness).entries()) {
    bytes += size;
    if (path !== written && (bytes > maxBytes || newer >= maxFiles - spareFiles))
      await rm(path, { force: true });
  }
}
