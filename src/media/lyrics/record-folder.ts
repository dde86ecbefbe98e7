import { createHash } from 'node:crypto';
import { rm, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { writeAtomically } from '../../system/files.ts';
import { readJson } from '../../system/json.ts';
import { pruneAround } from '../../system/prune.ts';

/** Small records, a file each, so that two players never overwrite each other's. The least used go first. */
export interface RecordFolder {
  readonly path: string;
  readonly maxFiles: number;
  readonly maxBytes: number;
}

function fileOf({ path }: RecordFolder, key: string): string {
  return join(path, `${createHash('sha256').update(key).digest('hex').slice(0, 32)}.json`);
}

/** A record that is absent or damaged has no fields. */
export async function readRecord(folder: RecordFolder, key: string): Promise<Record<string, unknown>> {
  const file = fileOf(folder, key);
  const record = await readJson(file, v.record(v.string(), v.unknown()));
  if (record) await utimes(file, new Date(), new Date()).catch(() => undefined);
  return record ?? {};
}

/** Without a record, removes the one that is there. */
export async function writeRecord(folder: RecordFolder, key: string, record?: object): Promise<void> {
  if (!record) return rm(fileOf(folder, key), { force: true });
  await writeAtomically(fileOf(folder, key), [JSON.stringify(record)]);
  await pruneAround(fileOf(folder, key), folder);
}

function delaysIn(path: string): RecordFolder {
  return { path, maxFiles: 5000, maxBytes: 2 ** 20 };
}

/** The seconds by which the user has put a song's lyrics off. */
export async function readDelay(folder: string, song: string): Promise<number> {
  const { delay } = await readRecord(delaysIn(folder), song);
  return typeof delay === 'number' && Number.isFinite(delay) ? delay : 0;
}

export function saveDelay(folder: string, song: string, delay: number): Promise<void> {
  return writeRecord(delaysIn(folder), song, delay === 0 ? undefined : { delay });
}
