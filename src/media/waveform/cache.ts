import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { pruneAround } from '../../system/prune.ts';
import { LEVELS } from './measure.ts';

export const MOST_FILES = 1000;
const SPARE_FILES = 100;

function folderIn(cache: string): string {
  return join(cache, 'waveforms');
}

export async function readLevels(cache: string, key: string): Promise<Uint8Array | undefined> {
  const levels = await readFile(join(folderIn(cache), key)).catch(() => undefined);
  return levels?.length === LEVELS ? levels : undefined;
}

/** If the cache cannot be written, the song is only measured again next time. */
export async function storeLevels(cache: string, key: string, levels: Uint8Array): Promise<void> {
  const path = join(folderIn(cache), key);
  await writeAtomically(path, [levels])
    .then(() => pruneAround(path, { maxFiles: MOST_FILES, spareFiles: SPARE_FILES }))
    .catch(() => undefined);
}
