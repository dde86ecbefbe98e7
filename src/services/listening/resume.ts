import { isStream } from '../../model/track.ts';
import { commands, type Status } from '../../mpd/index.ts';
import type { Play, PlaybackEvent } from '../../store/session/playback-tracker.ts';
import { positionAt } from '../../store/session/playback-tracker.ts';
import { stickersOf, unlessGone } from '../../store/stickers/finder.ts';
import { stickerNumber } from '../../store/stickers/values.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { RunningService, ServiceContext } from '../service.ts';
import { isCounting } from './counts.ts';

const STICKER = 'elapsed';
const SAVE_MS = 30_000;
const START_SECONDS = 5;
/** Leaves room for a crossfade. */
const END_SECONDS = 15;
/** A position further than this from where time alone has taken it means a seek. */
const SLACK_SECONDS = 1.5;

/** A status that MPD has confirmed, and when. */
interface Sighting {
  readonly play: Play;
  readonly status: Status;
  readonly at: number;
}

function isUntouched(start: Sighting, now: Status): boolean {
  const isSame = now.songId === start.status.songId && now.state !== 'stop';
  return isSame && (now.elapsed ?? 0) <= positionAt(start, performance.now()) + SLACK_SECONDS;
}

/** Keeps the place in long songs, and goes there when one is started again. */
export function resumeLongSongs(context: ServiceContext): RunningService {
  const { backend, playback, jobs, queue, store, tasks, settings } = context;
  const turns = new SerialQueue();
  let last: Sighting | undefined;
  let hasSeeked = false;
  let timer: NodeJS.Timeout | undefined;

  /** The tracks of a cue sheet may share a file, and so its sticker. */
  const isKept = ({ track: { file, duration = 0 } }: Play): boolean =>
    isCounting(context) &&
    duration > settings().listening.resume_minutes * 60 &&
    !isStream(file) &&
    !(queue.current?.range && queue.current.track.file === file);

  const goBack = async (start: Sighting): Promise<void> => {
    const { mpd } = backend;
    const { file, duration = 0 } = start.play.track;
    const { songId } = start.status;
    const place = stickerNumber((await stickersOf(backend, file))[STICKER]) ?? 0;
    if (songId === undefined || place < START_SECONDS || place > duration - END_SECONDS) return;
    await playback.answered;
    const [status, song] = await mpd.batch([commands.status(), commands.currentSong()]);
    if (song?.range || !isUntouched(start, status) || last?.play !== start.play || hasSeeked) return;
    const [before] = await mpd.batch([commands.status(), commands.seekId(songId, place)]);
    // MPD has no conditional seek, so whoever got in between is given their way back.
    if (isUntouched(start, before)) return;
    if (before.state === 'stop' || before.songId === undefined) await mpd.stop();
    else await mpd.seekId(before.songId, before.elapsed ?? 0);
  };

  const write = ({ track }: Play, position: number): void =>
    jobs.do('counts', () =>
      turns.run(() => unlessGone(backend.mpd.stickerSet('song', track.file, STICKER, Math.floor(position)))),
    );
  /** A song that is left before it has been resumed keeps its place. */
  const save = (): void => {
    if (!last || store.getState().connection.phase !== 'up' || !isCounting(context)) return;
    const position = positionAt(last, performance.now());
    if (position >= START_SECONDS) write(last.play, position);
  };
  const saveSoon = (): void => {
    clearTimeout(timer);
    if (last?.status.state !== 'play') return;
    const tick = async (): Promise<void> => {
      await playback.refresh();
      save();
      saveSoon();
    };
    timer = setTimeout(() => void tasks.add(tick()), SAVE_MS).unref();
  };

  const follow = (event: PlaybackEvent): void => {
    const { play, status } = event;
    const sighting = { play, status, at: performance.now() };
    if (event.type === 'started') {
      last = isKept(play) ? sighting : undefined;
      hasSeeked = false;
      const isFresh = !event.joined && !event.again && (status.elapsed ?? 0) <= SLACK_SECONDS;
      if (last && isFresh) jobs.do('counts', () => turns.run(() => goBack(sighting)));
    } else if (event.type === 'ended') {
      if (!event.unseen) save();
      last = undefined;
    } else if (last) {
      last = sighting;
      hasSeeked ||= event.type === 'seeked';
      if (event.type === 'seeked' && event.to < START_SECONDS) write(play, 0);
      else if (event.type !== 'resumed') save();
    }
    saveSoon();
  };

  const stopFollowing = playback.events.on(follow);
  return {
    stop(): void {
      stopFollowing();
      save();
      last = undefined;
      clearTimeout(timer);
    },
  };
}
