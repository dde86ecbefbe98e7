import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import type { History } from '../history/history.ts';
import { type Endless, toEndless } from './endless-slice.ts';

interface Place {
  readonly history: History;
  folderFor(kind: string): string | undefined;
}

const FORMAT = 1;

/** Where the order for endless play in this partition waits for the next tacet. */
export function endlessPath({ history, folderFor }: Place): string | undefined {
  const folder = folderFor(`endless/${FORMAT}`);
  return folder && join(folder, `${encodeURIComponent(history.partition ?? 'default')}.json`);
}

/** A missing or damaged file is no order. */
export async function readEndless(path: string): Promise<Endless | undefined> {
  return toEndless(
    await readFile(path, 'utf8')
      .then(JSON.parse)
      .catch(() => undefined),
  );
}

export async function writeEndless(path: string, endless: Endless | undefined): Promise<void> {
  await (endless ? writeAtomically(path, [JSON.stringify(endless)]) : rm(path, { force: true }));
}
