import { setTimeout as delay } from 'node:timers/promises';
import type { Columns } from '../../model/catalogue/columns.ts';
import { SongTable } from '../../model/catalogue/song-table.ts';
import { indexWords, type WordIndex } from '../../model/catalogue/word-index.ts';
import { type MpdCommands, MpdError } from '../../mpd/index.ts';
import { withBreaks } from '../../system/stepwise.ts';
import { audit, matchesSample } from './audit.ts';
import { type CacheFile, writeCache } from './cache-file.ts';
import { songsBelow, tableOf } from './reading.ts';
import { BeyondRepair, Repair } from './repair.ts';
import { hasSameTotals, mountPoints, readStamp, type Stamp, showsNoChange } from './stamp.ts';

/** The catalogue as plain data, which can be stored and handed from thread to thread. */
export interface Edition {
  /** Undefined if the library changed while it was read, so that nothing can be built on it. */
  readonly stamp: Stamp | undefined;
  readonly columns: Columns;
  readonly words: WordIndex;
}

export interface Renewal {
  readonly old: { readonly stamp: Stamp; readonly columns: Columns } | undefined;
  /** The server has announced a change since, whatever its stamp says. */
  readonly isChanged: boolean;
  readonly file: CacheFile | undefined;
}

/** A change to one song goes unnoticed by that many bits of a hash about once in 3,000 times. */
const BITS_AFTER_CHANGE = 16;
/** For a database file that has the same time and totals as before. */
const BITS_AFTER_RESTART = 2;

/** A second change within the second of the first would leave the same stamp, so that second is let pass. */
async function steadyStamp(mpd: MpdCommands): Promise<Stamp> {
  const stamp = await readStamp(mpd);
  const age = Date.now() - stamp.savedAt * 1000;
  if (Math.abs(age) >= 1000) return stamp;
  await delay(Math.min(1000, 1000 - age));
  return readStamp(mpd);
}

/** Undefined where only reading everything will do. */
async function repaired(
  mpd: MpdCommands,
  { old, isChanged }: Renewal,
  stamp: Stamp,
  onProgress: (share: number) => void,
): Promise<SongTable | undefined> {
  if (!old || stamp.scanning || old.stamp.mounts !== stamp.mounts) return undefined;
  // With nothing else amiss, a sample of the songs was wrong, so this is another server.
  if (!isChanged && showsNoChange(old.stamp, stamp)) return undefined;
  const isSameFile = !isChanged && old.stamp.savedAt === stamp.savedAt && stamp.savedAt > 0;
  const isBrief = isSameFile && stamp.mounts === '';
  const bits = isBrief ? BITS_AFTER_RESTART : BITS_AFTER_CHANGE;
  const repair = new Repair(mpd, new SongTable(old.columns), mountPoints(stamp));
  try {
    const tags = await mpd.with({ tags: undefined }).tagTypes();
    await audit(repair, { tags, since: Math.max(1, old.stamp.savedAt), bits, onProgress });
    // The server saved its database for some reason, and hashes can miss it.
    if (repair.rounds === 0 && !isSameFile) return undefined;
    // So few bits can show that there are differences, but not find them all.
    if (repair.rounds > 0 && isBrief) return undefined;
    return (await matchesSample(mpd, repair.table)) ? repair.table : undefined;
  } catch (error) {
    // MPD may lack regular expressions, or hang up on a large folder.
    if (error instanceof BeyondRepair || error instanceof MpdError) return undefined;
    throw error;
  }
}

/** Makes the edition that equals the server now, from the old one if it can, and stores it. */
export async function renew(
  mpd: MpdCommands,
  renewal: Renewal,
  onProgress: (share: number) => void,
): Promise<Edition> {
  const before = await (renewal.file ? steadyStamp(mpd) : readStamp(mpd));
  const table =
    (await repaired(mpd, renewal, before, onProgress)) ??
    (await tableOf(songsBelow(mpd, '', before.songs), {
      packIds: true,
      onPage: (songs) => onProgress(songs / Math.max(1, before.songs)),
    }));
  const after = await readStamp(mpd);
  const isSteady = hasSameTotals(before, after);
  if (isSteady && table.size === 0 && after.songs > 0) throw new Error('this MPD cannot list its library');
  const words = await withBreaks(indexWords(table));
  const edition = { stamp: isSteady ? after : undefined, columns: table.columns, words };
  if (isSteady && renewal.file) await writeCache(renewal.file, edition);
  return edition;
}
