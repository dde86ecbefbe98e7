import type { Command, MpdCommands, PlayState, SongId } from '../../../mpd/index.ts';
import { AckCode, commands } from '../../../mpd/index.ts';
import type { Resume } from '../../model/change.ts';
import type { QueueAccess } from '../backend.ts';
import { isAck } from '../errors.ts';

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

/** Undefined where there is nothing to seek to. */
export function seekTo(id: SongId, { entry, elapsed }: Resume): Command<void> | undefined {
  return elapsed > 0 && entry.track.duration !== undefined ? commands.seekId(id, elapsed) : undefined;
}

export const MPD_QUEUE: QueueAccess = {
  // A list keeps MPD from serving anyone else, so none should take it long.
  paces: { slow: { perList: 250, inFlight: 1 }, swaps: { perList: 2000, inFlight: 3 }, appends: 2000 },
  hasAtomicLists: true,
  reportsChanges: true,
  hidesLogins: true,
  accepts: () => true,
  explainFailedAdd: (error) => error,
  resumeAt: (mpd, id, resume) => startAndHold(mpd, [seekTo(id, resume) ?? commands.playId(id)], resume.state),
  // MPD moves on by itself.
  leaveDeletedSong: async () => undefined,
};
