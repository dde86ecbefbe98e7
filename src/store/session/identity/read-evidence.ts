import { readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import type { Backend } from '../../../backend/backend.ts';
import { unlessRefused } from '../../../backend/errors.ts';
import { type Dated, type ServerEvidence, sharesAddress } from '../../../model/server-evidence.ts';
import { Filter, type MpdCommands, type Song } from '../../../mpd/index.ts';

/** Where songs are sampled. The library's size is not known yet, and one album's songs tend to change together. */
const SAMPLE_STARTS = [0, 30, 300, 3000];
const SONGS_PER_START = 2;
/** How many of the servers that have had this address get their songs looked up. */
const MAX_CANDIDATES = 3;

function bootId(): string | undefined {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return undefined;
  }
}

function seconds(date: Date | undefined): number {
  return (date?.getTime() ?? 0) / 1000;
}

/** Sampling makes MPD walk its whole database, so it is left out while enough songs are known to look up. */
function needsSample(latest: ServerEvidence | undefined): boolean {
  if (!latest?.stats) return true;
  const { songs } = latest.stats;
  return songs === 0 || latest.songs.length < SAMPLE_STARTS.filter((start) => start < songs).length;
}

async function readSongs(
  mpd: MpdCommands,
  candidates: readonly ServerEvidence[],
  isSampled: boolean,
): Promise<Dated> {
  const files = new Set(candidates.flatMap(({ songs }) => songs.map(([file]) => file)));
  const lookUp = async (file: string): Promise<Song[]> => (await mpd.lsInfo(file)).songs;
  const sample = (start: number): Promise<Song[]> =>
    mpd.find(Filter.base(''), { window: { start, end: start + SONGS_PER_START } });
  const replies = [...[...files].map(lookUp), ...(isSampled ? SAMPLE_STARTS.map(sample) : [])];
  const songs = (await Promise.all(replies.map(unlessRefused))).flatMap((found) => found ?? []);
  return [...new Map(songs.map(({ file, lastModified }) => [file, seconds(lastModified)]))];
}

/**
 * Asks the server about itself in one round trip, with commands that only read. `known` is what was seen of all
 * servers before, the latest first. `resamples` picks songs afresh, as after a scan.
 */
export async function readEvidence(
  backend: Backend,
  addresses: readonly string[],
  known: readonly ServerEvidence[],
  resamples: boolean,
): Promise<ServerEvidence> {
  // A side connection would cost more round trips, and could reach another server.
  const mpd = backend.mpd.with({ background: false, tags: undefined });
  const isMpd = backend.lacks('statistics') === undefined;
  const candidates = known.filter((old) => sharesAddress(old, { addresses })).slice(0, MAX_CANDIDATES);
  const askedAt = performance.now();
  const timedStats = mpd.stats().then((stats) => ({
    stats,
    seen: {
      time: Date.now(),
      sinceBoot: Math.round(uptime() * 1000),
      latency: Math.ceil(performance.now() - askedAt),
      bootId: bootId(),
    },
  }));
  const [{ stats, seen }, status, outputs = [], playlists = [], mounts, songs] = await Promise.all([
    timedStats,
    mpd.status(),
    unlessRefused(mpd.outputs()),
    unlessRefused(mpd.listPlaylists()),
    isMpd ? unlessRefused(mpd.listMounts()) : undefined,
    isMpd ? readSongs(mpd, candidates, resamples || needsSample(candidates[0])) : [],
  ]);
  const isDefaultPartition = (status.partition ?? 'default') === 'default';
  const library = {
    scannedAt: seconds(stats.databaseUpdated),
    songs: stats.songs,
    duration: stats.databasePlayTime,
  };
  return {
    addresses,
    seen,
    stats: isMpd ? { uptime: stats.uptime, ...library } : undefined,
    queueVersion: isDefaultPartition ? status.queueVersion : undefined,
    musicFolder: mounts?.find(({ path }) => !path)?.storage,
    outputs: isDefaultPartition ? outputs.map(({ name }) => name) : [],
    playlists: playlists.map(({ name, lastModified }) => [name, seconds(lastModified)]),
    songs,
  };
}
