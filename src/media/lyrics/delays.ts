import { type RecordFolder, readRecord, writeRecord } from './record-folder.ts';

function delaysIn(path: string): RecordFolder {
  return { path, mostFiles: 5000, mostBytes: 2 ** 20 };
}

/** The seconds by which the user has put a song's lyrics off. */
export async function readDelay(folder: string, song: string): Promise<number> {
  const { delay } = await readRecord(delaysIn(folder), song);
  return typeof delay === 'number' && Number.isFinite(delay) ? delay : 0;
}

export function saveDelay(folder: string, song: string, delay: number): Promise<void> {
  return writeRecord(delaysIn(folder), song, delay === 0 ? undefined : { delay });
}
