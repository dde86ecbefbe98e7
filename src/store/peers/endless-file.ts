import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../system/files.ts';
import { readJson } from '../../system/json.ts';
import type { History } from '../history/history.ts';
import { Endless } from './endless-slice.ts';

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
export function readEndless(path: string): Promise<Endless | undefined> {
  return readJson(path, Endless);
}

export async function writeEndless(path: string, endless: Endless | undefined): Promise<void> {
  await (endless ? writeAtomically(path, [JSON.stringify(endless)]) : rm(path, { force: true }));
}
