import { unlessRefused } from '../../backend/errors.ts';
import { commands, type MpdCommands } from '../../mpd/index.ts';

/** One run of one MPD, by our own clock, in milliseconds. MPD has no identity to ask for. */
export interface ServerRun {
  readonly startedAfter: number;
  readonly startedBefore: number;
  readonly seenAt: number;
}

/** What a server says of its library at one moment. */
export interface Stamp {
  readonly run: ServerRun;
  readonly songs: number;
  /** When the database was last saved, by the server's clock, in whole seconds. 0 if it does not say. */
  readonly savedAt: number;
  /** The other totals, to be compared as a whole. */
  readonly totals: string;
  /** A mount has a database of its own, whose changes leave `savedAt` alone. */
  readonly mounts: string;
  /** The songs change as a scan goes on, and the totals only at its end. */
  readonly scanning: boolean;
}

export async function readStamp(mpd: MpdCommands): Promise<Stamp> {
  const seenAt = Date.now();
  const [[stats, status], mounts = []] = await Promise.all([
    mpd.batch([commands.stats(), commands.status()]),
    unlessRefused(mpd.listMounts()),
  ]);
  const uptime = stats.uptime * 1000;
  return {
    run: { startedAfter: seenAt - uptime - 1000, startedBefore: Date.now() - uptime, seenAt },
    songs: stats.songs,
    savedAt: (stats.databaseUpdated?.getTime() ?? 0) / 1000,
    totals: [stats.artists, stats.albums, stats.databasePlayTime].join(),
    mounts: mounts.flatMap(({ path, storage }) => (path ? `${path}\n${storage}\n` : [])).join(''),
    scanning: status.updateJob !== undefined,
  };
}

export function mountPoints({ mounts }: Stamp): string[] {
  return mounts.split('\n').filter((line, index) => index % 2 === 0 && line);
}

/** A server that has restarted since cannot have been running when the old one was seen. */
export function isSameRun(old: ServerRun, now: ServerRun): boolean {
  const overlaps = now.startedAfter <= old.startedBefore && old.startedAfter <= now.startedBefore;
  return overlaps && now.startedBefore <= old.seenAt;
}

export function hasSameTotals(old: Stamp, now: Stamp): boolean {
  const same = (['songs', 'savedAt', 'totals', 'mounts'] as const).every((key) => old[key] === now[key]);
  return same && !old.scanning && !now.scanning;
}

/** Whether the stamps alone show that no song has changed between them. */
export function showsNoChange(old: Stamp, now: Stamp): boolean {
  return hasSameTotals(old, now) && isSameRun(old.run, now.run) && now.savedAt > 0 && now.mounts === '';
}
