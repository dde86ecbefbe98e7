import { setTimeout as delay } from 'node:timers/promises';
import type { MpdCommands, SongId } from '../../mpd/index.ts';
import type { Dialect, Feature, QueueAccess } from '../backend.ts';
import { suspecting } from '../errors.ts';
import { seekTo, startAndHold } from '../mpd/queue.ts';
import { hasScheme } from './find.ts';
import { mopidyLibrary } from './library.ts';
import { MopidyPlaylists } from './playlists.ts';
import { mopidySearch } from './search.ts';

const LACKS: Partial<Record<Feature, string>> = {
  ratings: 'Mopidy keeps no ratings',
  'up next in random order': 'Mopidy has no up next while random is on',
  'single once': 'Mopidy has single on or off, not once',
  'consume once': 'Mopidy has consume on or off, not once',
  'tag edits': 'Tags cannot be edited with Mopidy, which cannot be asked to read them again',
  scans: 'Mopidy cannot be asked to scan: run "mopidy local scan" on its host',
};

export function mopidyDialect(mpd: MpdCommands): Dialect {
  return {
    lacks: (feature) => LACKS[feature] ?? `Mopidy has no ${feature}`,
    describe: () => [['Mopidy', 'has no partitions, fades, ReplayGain or statistics']],
    library: mopidyLibrary(mpd),
    search: mopidySearch(mpd),
    queue: MOPIDY_QUEUE,
    playlists: new MopidyPlaylists(mpd),
  };
}

const START = { withinMs: 3000, pollMs: 20 };

/** Mopidy answers before the song has started, and until then loses a seek, pause or stop. */
async function playAndWait(mpd: MpdCommands, id: SongId): Promise<void> {
  await mpd.playId(id);
  for (const deadline = performance.now() + START.withinMs; performance.now() < deadline; ) {
    const { songId, state } = await mpd.status();
    if (songId === id && state === 'play') return;
    await delay(START.pollMs);
  }
}

/** Mopidy plays a deleted song on to its end. This goes to the next one or stops, as MPD does. */
async function leaveDeletedSong(mpd: MpdCommands, following: () => SongId | undefined): Promise<void> {
  const { songId, state } = await mpd.status();
  if (songId !== undefined || state === 'stop') return;
  const next = following();
  await (state === 'play' && next !== undefined ? mpd.playId(next) : mpd.stop());
}

export const MOPIDY_QUEUE: QueueAccess = {
  // It goes through its whole queue for each edit.
  paces: { slow: { perList: 50, inFlight: 1 }, swaps: { perList: 50, inFlight: 1 }, appends: 50 },
  hasAtomicLists: false,
  reportsChanges: false,
  hidesLogins: false,
  accepts: hasScheme,
  // It hangs up on a song that its queue has no room for.
  explainFailedAdd: (error) => suspecting('core/max_tracklist_length', error),
  async resumeAt(mpd, id, resume): Promise<void> {
    await playAndWait(mpd, id);
    await startAndHold(mpd, [seekTo(id, resume) ?? []].flat(), resume.state);
  },
  seekUnmeasured: (mpd, elapsed) => mpd.seekCur(elapsed),
  leaveDeletedSong,
};
