import { unlessRefused } from '../../../backend/errors.ts';
import { type Fingerprint, fingerprintOf, isFingerprintOf } from '../../../model/catalogue/columns.ts';
import { NumberPacker, type Numbers } from '../../../model/catalogue/packed.ts';
import type { Entry } from '../../../model/entry.ts';
import { randomBelow } from '../../../model/orders.ts';
import { isListed } from '../../../model/track.ts';
import { commands, type MpdCommands, type QueueSong } from '../../../mpd/index.ts';
import { eachStep, withBreaks } from '../../../system/stepwise.ts';
import { type CacheFile, readCache, writeCache } from '../../catalogue/cache-file.ts';
import { isSameRun, readStamp, type ServerRun } from '../../catalogue/stamp.ts';
import type { EarlierQueue } from './first-ids.ts';

interface StoredQueue {
  readonly run: ServerRun;
  readonly version: number;
  readonly ids: Numbers;
  /** Two numbers a row: the fingerprint of its file, or zeros. */
  readonly files: Numbers;
}

const SAMPLED_ROWS = 50;

/** Ids and versions hold for one run of MPD. Any other partition can be deleted and made again within it. */
async function runOfDefaultQueue(mpd: MpdCommands): Promise<ServerRun | undefined> {
  const [{ run }, { partition = 'default' }] = await Promise.all([readStamp(mpd), mpd.status()]);
  return partition === 'default' ? run : undefined;
}

/** False if it could not be stored. */
export async function storeQueue(
  file: CacheFile,
  mpd: MpdCommands,
  rows: readonly Entry[],
  version: number,
): Promise<boolean> {
  const [ids, files] = [new NumberPacker(), new NumberPacker()];
  let hasAllIds = true;
  const packing = eachStep(rows.length, (position) => {
    const { id, track, stale, priority, range } = rows[position] as Entry;
    hasAllIds &&= id !== undefined;
    ids.push(id ?? 0);
    const isPlain = isListed(track) && !stale && priority === 0 && !range;
    for (const half of isPlain ? fingerprintOf(track.file) : [0, 0]) files.push(half);
  });
  const [run] = await Promise.all([runOfDefaultQueue(mpd), withBreaks(packing)]);
  // An edit or a new connection may have taken ids away meanwhile.
  if (!run || !hasAllIds) return false;
  await writeCache(file, { run, version, ids: ids.pack(), files: files.pack() } satisfies StoredQueue);
  return true;
}

/** Another server may have started in the same second, so some rows, chosen at random, are compared too. */
async function matchesSample(mpd: MpdCommands, { version, ids, fileAt }: EarlierQueue): Promise<boolean> {
  const start = randomBelow(Math.max(1, ids.length - SAMPLED_ROWS));
  const window = { start, end: start + SAMPLED_ROWS };
  const replies = await unlessRefused(
    mpd
      .with({ tags: [] })
      .batch([commands.status(), commands.plChangesPosId(version, window), commands.playlistInfo(window)]),
  );
  if (!replies) return false;
  const [{ queueVersion }, changes, songs] = replies;
  const changed = new Set(changes.map(({ position }) => position));
  const unchanged = songs.filter(({ position }) => !changed.has(position));
  const isAsStored = ({ position, id, file }: QueueSong): boolean => {
    const stored = fileAt(position);
    return ids[position] === id && (!stored || isFingerprintOf(file, stored));
  };
  return queueVersion >= version && unchanged.every(isAsStored);
}

/** The queue as it was stored, if this very server held it. */
export async function storedQueue(file: CacheFile, mpd: MpdCommands): Promise<EarlierQueue | undefined> {
  const stored = await readCache<StoredQueue>(file);
  if (!stored) return undefined;
  const { version, ids, files } = stored;
  const fileAt = (position: number): Fingerprint | undefined => {
    const first = files[2 * position];
    return first ? [first, files[2 * position + 1] as number] : undefined;
  };
  const earlier = { version, ids, fileAt };
  const [run, matches] = await Promise.all([
    unlessRefused(runOfDefaultQueue(mpd)),
    matchesSample(mpd, earlier),
  ]);
  return run && isSameRun(stored.run, run) && matches ? earlier : undefined;
}
