import { SongTable } from '../../model/catalogue/song-table.ts';
import type { AddressOptions, MpdCommands } from '../../mpd/index.ts';
import { matchesSample } from './audit.ts';
import { type CacheFile, keyed, readCache } from './cache-file.ts';
import { type Edition, renew } from './renewal.ts';
import { SMALL_LIBRARY } from './sizes.ts';
import { readStamp, showsNoChange } from './stamp.ts';
import { renewInThread } from './thread.ts';

export interface Contents extends Edition {
  readonly table: SongTable;
}

export interface Request {
  readonly mpd: MpdCommands;
  readonly signal: AbortSignal;
  readonly file: CacheFile | undefined;
  /** The server has announced a change since the last edition. */
  readonly isChanged: boolean;
}

function opened(edition: Edition): Contents {
  return { ...edition, table: new SongTable(edition.columns) };
}

export async function stored(file: CacheFile | undefined): Promise<Contents | undefined> {
  const edition = file && (await readCache<Edition>(file));
  return edition && opened(edition);
}

/** Whether these contents can be used as they are. It takes a few requests, whatever the size of the library. */
export async function isCurrent({ stamp, table }: Contents, { mpd, isChanged }: Request): Promise<boolean> {
  if (!stamp || isChanged) return false;
  return showsNoChange(stamp, await readStamp(mpd)) && matchesSample(mpd, table);
}

export async function renewed(
  last: Contents | undefined,
  { mpd, signal, file, isChanged }: Request,
  login: AddressOptions,
  onProgress: (done: number, total: number) => void,
): Promise<Contents> {
  const { songs } = await mpd.stats();
  const isSmall = songs <= SMALL_LIBRARY;
  const old = last?.stamp && !isSmall ? { stamp: last.stamp, columns: last.columns } : undefined;
  const renewal = { old, isChanged, file: file && (await keyed(file)) };
  const tell = (share: number): void => onProgress(Math.floor(Math.min(share, 1) * songs), songs);
  tell(0);
  // The server may have no connection to spare for a thread.
  const edition = isSmall ? undefined : await renewInThread({ login, renewal }, signal, tell);
  return opened(edition ?? (await renew(mpd, renewal, tell)));
}
