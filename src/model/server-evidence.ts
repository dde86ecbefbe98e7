/**
 * Decides whether two sightings are of one server, from what MPD tells any client that may read.
 *
 * No single fact is an id. The start time changes with a restart, the library with a scan, and the address with the
 * route, so `compareServers` asks whether an ordinary event explains the differences. It is lenient at an address
 * where the server was seen before, since a restart is far more likely there than a replacement. At a new address
 * it wants positive evidence.
 */

/** Names with their modification times, in seconds by the server's clock. */
export type Dated = readonly (readonly [name: string, modifiedAt: number])[];

/** When a sighting was made, in milliseconds. */
export interface Moment {
  /** By the wall clock, which may be set at any time. */
  readonly time: number;
  /** Since this machine booted. It can be compared only while `bootId` is known and the same. */
  readonly sinceBoot: number;
  readonly bootId?: string | undefined;
  /** How long before that the request was sent. */
  readonly latency: number;
}

export interface ServerEvidence {
  /** Each is `socket:PATH`, `tcp:HOST:PORT`, `name:NAME` for a config name or ssh route, or `local:FOLDER`. */
  readonly addresses: readonly string[];
  readonly seen: Moment;
  /** Undefined for a server that has no statistics. */
  readonly stats?: ServerStats | undefined;
  /** The queue's version only grows while MPD runs. Undefined outside the default partition. */
  readonly queueVersion?: number | undefined;
  /** MPD tells it only through a Unix socket. */
  readonly musicFolder?: string | undefined;
  /** The outputs' names. Empty outside the default partition. */
  readonly outputs: readonly string[];
  readonly playlists: Dated;
  /** A few songs from different parts of the library. */
  readonly songs: Dated;
}

export interface ServerStats {
  /** In whole seconds. */
  readonly uptime: number;
  /** `db_update`, in seconds by the server's clock. */
  readonly scannedAt: number;
  readonly songs: number;
  /** The length of all songs, in seconds. */
  readonly duration: number;
}

export type Verdict =
  | { readonly is: 'same' | 'other' }
  /** `reason` completes the sentence "This may be another server: …". */
  | { readonly is: 'unsure'; readonly reason: string };

type WithStats = ServerEvidence & { readonly stats: ServerStats };

const SAME: Verdict = { is: 'same' };
const OTHER: Verdict = { is: 'other' };
const unsure = (reason: string): Verdict => ({ is: 'unsure', reason });

/** The system gives the time since boot in steps of 10 ms. */
const CLOCK_STEP_MS = 20;
/** How much faster one machine's clock may run than another's. */
const MAX_DRIFT = 0.0001;
/** A library whose size is within this share of the old one may be the old one, reorganised. */
const SIMILAR_SIZE = 0.1;

function isSameBoot(old: Moment, now: Moment): boolean {
  return old.bootId !== undefined && old.bootId === now.bootId;
}

/** The time between two sightings, by the clock that cannot be set if both have it. */
export function timeBetween(old: Moment, now: Moment): number {
  return isSameBoot(old, now) ? now.sinceBoot - old.sinceBoot : now.time - old.time;
}

function slackBetween(old: Moment, now: Moment): number {
  return old.latency + now.latency + CLOCK_STEP_MS + Math.abs(timeBetween(old, now)) * MAX_DRIFT;
}

/** Two tacets that start together may compare their sightings in either order. */
function isSurelyLater(old: Moment, now: Moment): boolean {
  return timeBetween(old, now) > now.latency + CLOCK_STEP_MS;
}

function hasQueueVersionFallen(old: ServerEvidence, now: ServerEvidence): boolean {
  const hasFallen = (now.queueVersion ?? Number.POSITIVE_INFINITY) < (old.queueVersion ?? 0);
  return hasFallen && isSurelyLater(old.seen, now.seen);
}

/** Whether both sightings fit one MPD process: its uptime has grown by the time between them. */
export function isSameProcess(old: ServerEvidence, now: ServerEvidence): boolean {
  if (!old.stats || !now.stats || hasQueueVersionFallen(old, now)) return false;
  const grown = (now.stats.uptime - old.stats.uptime) * 1000;
  return Math.abs(grown - timeBetween(old.seen, now.seen)) < 1000 + slackBetween(old.seen, now.seen);
}

/** A virtual machine's time since boot stands still while its host sleeps, so the wall clock counts too. */
function maxTimeBetween(old: Moment, now: Moment): number {
  return Math.max(timeBetween(old, now), now.time - old.time) + slackBetween(old, now);
}

function mayHaveRestarted(old: WithStats, now: WithStats): boolean {
  return now.stats.uptime * 1000 <= maxTimeBetween(old.seen, now.seen);
}

/** Whether neither a restart nor a suspend, during which the uptime stands still, explains the uptime. */
function ranSideBySide(old: WithStats, now: WithStats): boolean {
  if (!isSameBoot(old.seen, now.seen) || mayHaveRestarted(old, now)) return false;
  const grown = (now.stats.uptime - old.stats.uptime) * 1000;
  return grown < 0 || grown > maxTimeBetween(old.seen, now.seen) + 1000 || hasQueueVersionFallen(old, now);
}

/** Counts the names that both lists have, by how their time has changed. */
function compareTimes(old: Dated, now: Dated): Record<'equal' | 'newer' | 'older', number> {
  const times = new Map(now);
  const counts = { equal: 0, newer: 0, older: 0 };
  for (const [name, before] of old) {
    const after = times.get(name);
    if (after === before) counts.equal++;
    else if (after !== undefined) counts[after > before ? 'newer' : 'older']++;
  }
  return counts;
}

export function sharesAddress(old: ServerEvidence, now: Pick<ServerEvidence, 'addresses'>): boolean {
  return now.addresses.some((address) => old.addresses.includes(address));
}

/** Two sockets, or two ports of one host, are how two instances of MPD usually run on one machine. */
function isNextDoor(old: ServerEvidence, now: ServerEvidence): boolean {
  const hosts = ({ addresses }: ServerEvidence): string[] =>
    addresses.flatMap((address) => /^socket:|^tcp:.*:/.exec(address)?.[0] ?? []);
  return hosts(now).some((host) => hosts(old).includes(host));
}

function sharesPlaylist(old: ServerEvidence, now: ServerEvidence): boolean {
  return compareTimes(old.playlists, now.playlists).equal > 0;
}

function hasOtherOutputs({ outputs: old }: ServerEvidence, { outputs: now }: ServerEvidence): boolean {
  return old.length > 0 && now.length > 0 && !now.some((name) => old.includes(name));
}

export function hasOtherMusicFolder(old: ServerEvidence, now: ServerEvidence): boolean {
  return Boolean(old.musicFolder && now.musicFolder) && old.musicFolder !== now.musicFolder;
}

function hasSameTotals({ stats: old }: WithStats, { stats: now }: WithStats): boolean {
  return old.songs === now.songs && old.duration === now.duration;
}

/** The server was seen at this address before, but the process is another or has been suspended. */
function afterRestart(old: WithStats, now: WithStats): Verdict {
  const songs = compareTimes(old.songs, now.songs);
  const hasPlaylist = sharesPlaylist(old, now);
  const wereMoved = songs.newer + songs.older === 0 && hasSameTotals(old, now);
  if (songs.equal === 0 && !wereMoved && !hasPlaylist && old.stats.songs > 0) {
    if (hasOtherOutputs(old, now) || songs.older > 0 || ranSideBySide(old, now)) return OTHER;
    if (songs.newer > 0) return unsure('its songs have the same paths but other modification times');
    if (now.stats.songs === 0) return unsure('it has restarted with an empty library');
    const isSimilar = Math.abs(now.stats.songs / old.stats.songs - 1) <= SIMILAR_SIZE;
    return isSimilar ? unsure('it has restarted with other songs') : OTHER;
  }
  if (ranSideBySide(old, now)) return unsure('it was already running when the earlier one was last seen');
  if (hasOtherOutputs(old, now)) return unsure('it has restarted with other outputs');
  const playlists = compareTimes(old.playlists, now.playlists);
  const hasOlderLibrary = now.stats.scannedAt < old.stats.scannedAt || songs.older > songs.equal;
  if (hasOlderLibrary || playlists.older > playlists.equal)
    return unsure('its library or playlists are older than they were');
  return SAME;
}

function atNewAddress(old: WithStats, now: WithStats): Verdict {
  if (hasOtherOutputs(old, now)) return OTHER;
  const isRunning = isSameProcess(old, now);
  if (!isRunning && !mayHaveRestarted(old, now)) return OTHER;
  const songs = compareTimes(old.songs, now.songs);
  const isUnchanged =
    now.stats.scannedAt === old.stats.scannedAt && hasSameTotals(old, now) && songs.newer + songs.older === 0;
  if (!isUnchanged && now.stats.scannedAt <= old.stats.scannedAt) return OTHER;
  const isRelated = isUnchanged || songs.equal > 0 || sharesPlaylist(old, now);
  if (isNextDoor(old, now))
    return isRelated ? unsure('it has the same library, but is at another port or socket') : OTHER;
  if (isRunning)
    return isRelated || hasSameTotals(old, now)
      ? SAME
      : unsure('it started at the same time, but has another address and other songs');
  if (isUnchanged && now.stats.songs > 0) return SAME;
  return isRelated ? unsure('its address, start time and library have all changed') : OTHER;
}

function localFolderOf({ addresses }: ServerEvidence): string | undefined {
  return addresses.find((address) => address.startsWith('local:'));
}

/**
 * Whether `now` is the server that was seen as `old`. The first row that applies decides.
 *
 * | Evidence                                                | Known address | New address |
 * |---------------------------------------------------------|---------------|-------------|
 * | Both are of `--local`                                   | same          | other       |
 * | Only one has statistics                                 | other         | other       |
 * | Neither has statistics                                  | same          | other (1)   |
 * | Another music folder                                    | other (1)     | other       |
 * | The same start time, but no output in common            | other         | other       |
 * | The same start time                                     | same          | same (2)    |
 * | An uptime that no restart explains, or all new outputs  | unsure (3)    | other       |
 * | Restarted, with the library unchanged                   | same          | same (2)    |
 * | Restarted and scanned; a song or playlist is unchanged  | same          | unsure      |
 * | Restarted and scanned; nothing is unchanged             | unsure (3)    | other       |
 *
 * (1) Unsure if a playlist has the same name and time. (2) If the libraries agree; unsure at another port or socket
 * of the same machine. (3) Other if the songs speak against it too.
 */
export function compareServers(old: ServerEvidence, now: ServerEvidence): Verdict {
  const isKnownAddress = sharesAddress(old, now);
  if (localFolderOf(old) && localFolderOf(now)) return isKnownAddress ? SAME : OTHER;
  if (!old.stats || !now.stats) {
    if (old.stats || now.stats) return OTHER;
    if (isKnownAddress) return SAME;
    return sharesPlaylist(old, now) ? unsure('it has the same playlists, but another address') : OTHER;
  }
  const isRunning = isSameProcess(old, now);
  if (hasOtherMusicFolder(old, now)) {
    const mayHaveMoved = isKnownAddress && !isRunning && sharesPlaylist(old, now);
    return mayHaveMoved ? unsure('it has another music folder') : OTHER;
  }
  const pair = [
    { ...old, stats: old.stats },
    { ...now, stats: now.stats },
  ] as const;
  if (!isKnownAddress) return atNewAddress(...pair);
  // A restart within a second of the start looks like the same process, so the outputs may have changed.
  if (isRunning && !hasOtherOutputs(old, now)) return SAME;
  return isRunning && !mayHaveRestarted(...pair) ? OTHER : afterRestart(...pair);
}
