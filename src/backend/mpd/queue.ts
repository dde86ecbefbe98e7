import type { Resume } from '../../model/change.ts';
import { isStream } from '../../model/track.ts';
import type { Command, MpdCommands, PlayState, SongId } from '../../mpd/index.ts';
import { AckCode, commands } from '../../mpd/index.ts';
import type { QueueAccess } from '../backend.ts';
import { isAck, unlessRefused } from '../errors.ts';

/** Brings playback into the state given, after `start` has made the song current. */
export async function startAndHold(
  mpd: MpdCommands,
  start: readonly Command<void>[],
  state: PlayState,
): Promise<void> {
  const hold = { play: commands.pause(false), pause: commands.pause(true), stop: commands.stop() }[state];
  await mpd.batch([...start, hold]).catch((error) => {
    // A song that cannot be decoded shows in the status; the queue itself is as it should be.
    if (!isAck(error, AckCode.Unknown)) throw error;
  });
}

/** Undefined where there is nothing to seek to, or a seek may fail. */
export function seekTo(id: SongId, { entry, elapsed }: Resume): Command<void> | undefined {
  return elapsed > 0 && entry.track.duration !== undefined ? commands.seekId(id, elapsed) : undefined;
}

/** MPD cuts a seek short at the song's length, even at one of 0, but not when it starts the song afresh. */
async function seekUnmeasured(mpd: MpdCommands, elapsed: number): Promise<void> {
  const [, { songId, state, elapsed: reached = 0 }] = await mpd.batch([
    commands.seekCur(elapsed),
    commands.status(),
  ]);
  if (songId === undefined || reached > elapsed - 1) return;
  await mpd.batch([commands.stop(), commands.seekId(songId, elapsed), commands.pause(state === 'pause')]);
}

async function resumeAt(mpd: MpdCommands, id: SongId, resume: Resume): Promise<void> {
  const { entry, elapsed, state } = resume;
  const seek = seekTo(id, resume);
  await startAndHold(mpd, [seek ?? commands.playId(id)], state);
  // Whether a file of unknown length can seek shows only by trying.
  if (!seek && elapsed > 0 && state !== 'stop' && !isStream(entry.track.file))
    await unlessRefused(seekUnmeasured(mpd, elapsed));
}

export const MPD_QUEUE: QueueAccess = {
  // A list keeps MPD from serving anyone else, so none should take it long.
  paces: { slow: { perList: 250, inFlight: 1 }, swaps: { perList: 2000, inFlight: 3 }, appends: 2000 },
  hasAtomicLists: true,
  reportsChanges: true,
  hidesLogins: true,
  accepts: () => true,
  explainFailedAdd: (error) => error,
  resumeAt,
  seekUnmeasured,
  // MPD moves on by itself.
  leaveDeletedSong: async () => undefined,
};
