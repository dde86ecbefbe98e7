import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../../store/history/write-atomically.ts';
import { LEVELS } from './measure.ts';

export const MOST_FILES = 1000;
/** Enough go at once that few songs pay for looking at every file. */
const FILES_AFTER_PRUNING = 900;

function folderIn(cache: string): string {
  return join(cache, 'waveforms');
}

async function prune(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  if (paths.length <= MOST_FILES) return;
  const files = await Promise.all(paths.map(async (path) => ({ path, made: (await stat(path)).mtimeMs })));
  const oldest = files.sort((a, b) => b.made - a.made).slice(FILES_AFTER_PRUNING);
  await Promise.all(oldest.map(({ path }) => rm(path, { force: true })));
}

export async function readLevels(cache: string, key: string): Promise<Uint8Array | undefined> {
  const levels = await readFile(join(folderIn(cache), key)).catch(() => undefined);
  return levels?.length === LEVELS ? levels : undefined;
}

/** If the cache cannot be written, the song is only measured again next time. */
export async function storeLevels(cache: string, key: string, levels: Uint8Array): Promise<void> {
  await writeAtomically(join(folderIn(cache), key), [levels])
    .then(() => prune(folderIn(cache)))
    .catch(() => undefined);
}
