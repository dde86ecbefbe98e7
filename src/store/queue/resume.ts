import { setTimeout as delay } from 'node:timers/promises';
import { AckCode, commands, type MpdCommands, type SongId } from '../../mpd/index.ts';
import { isAck } from '../messages.ts';
import type { Resume } from './change.ts';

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

/** Makes the song with this id current again, at its position and in its state. */
export async function resumeAt(
  mpd: MpdCommands,
  id: SongId,
  { entry, elapsed, state }: Resume,
  mopidy: boolean,
): Promise<void> {
  const seekable = elapsed > 0 && entry.track.duration !== undefined;
  if (mopidy) await playAndWait(mpd, id);
  const start = seekable ? [commands.seekId(id, elapsed)] : mopidy ? [] : [commands.playId(id)];
  const hold = { play: commands.pause(false), pause: commands.pause(true), stop: commands.stop() }[state];
  await mpd.batch([...start, hold]).catch((error) => {
    // A song that cannot be decoded shows in the status; the queue itself is as it should be.
    if (!isAck(error, AckCode.Unknown)) throw error;
  });
}

/** Mopidy plays a deleted song on to its end. This goes to the next one or stops, as MPD does. */
export async function leaveDeletedSong(mpd: MpdCommands, next: SongId | undefined): Promise<void> {
  const { songId, state } = await mpd.status();
  if (songId !== undefined || state === 'stop') return;
  await (state === 'play' && next !== undefined ? mpd.playId(next) : mpd.stop());
}
