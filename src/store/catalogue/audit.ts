import type { SongTable } from '../../model/catalogue/song-table.ts';
import { randomBelow } from '../../model/orders.ts';
import { CATALOGUE_TAGS, withFallbacks } from '../../model/track.ts';
import { Filter, type MpdCommands, type TagName } from '../../mpd/index.ts';
import { EVERY_SONG, type Field, hashBit, hasTag, modifiedSince } from './probes.ts';
import type { Repair } from './repair.ts';

const SAMPLED_SONGS = 100;

/** Whether some neighbouring songs, chosen at random, are the server's. Another server's totals may equal ours. */
export async function matchesSample(mpd: MpdCommands, table: SongTable): Promise<boolean> {
  const length = Math.min(SAMPLED_SONGS, table.size);
  const start = randomBelow(table.size - length + 1);
  const songs = await mpd.find(Filter.base(''), { window: { start, end: start + SAMPLED_SONGS } });
  return songs.length === length && songs.every((song, index) => table.isSameSong(start + index, song));
}

/** How the server reads a tag: which ones it falls back on depends on its version. Undefined if no song has it. */
async function fieldOf(repair: Repair, tag: TagName): Promise<Field | undefined> {
  const { ours, theirs } = await repair.compare(hasTag([tag]));
  if (ours.songs === 0 && theirs.songs === 0) return undefined;
  return ours.songs === theirs.songs ? [tag] : withFallbacks(tag);
}

export interface AuditOptions {
  /** The tags that the server reads. */
  readonly tags: readonly string[];
  /** When the table's songs were scanned, in seconds. */
  readonly since: number;
  /** How many bits of the hash of each field must agree in a row. */
  readonly bits: number;
  onProgress(share: number): void;
}

/**
 * Counts and times find what was added, deleted or retagged. A moved song keeps its time, and a tagger may keep
 * it too, so the names and every tag are compared as well, by their hashes.
 */
export async function audit(repair: Repair, { tags, since, bits, onProgress }: AuditOptions): Promise<void> {
  let newest = 0;
  for (const time of repair.table.columns.modified) newest = Math.max(newest, time);
  await repair.check(EVERY_SONG);
  // The second time is for a library in which some file is dated in the future.
  for (const time of new Set([newest + 1, Math.min(newest + 1, since)]))
    await repair.check(modifiedSince(time));
  const compareHashes = async (field: Field, wanted: number): Promise<void> => {
    for (let agreed = 0; agreed < wanted; ) agreed = (await repair.check(hashBit(field))) ? agreed + 1 : 0;
  };
  // Nothing else notices a song that is renamed, which is common.
  await compareHashes('file', 2 * bits);
  const known = CATALOGUE_TAGS.filter((tag) => tags.includes(tag));
  for (const [index, tag] of known.entries()) {
    onProgress((index + 1) / (known.length + 1));
    const field = await fieldOf(repair, tag);
    if (field) await compareHashes(field, bits);
  }
}
