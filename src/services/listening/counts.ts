import { isLinkError, unlessRefused } from '../../backend/errors.ts';
import { MEASURES } from '../../model/query/fields.ts';
import { isStream } from '../../model/track.ts';
import { commands } from '../../mpd/index.ts';
import { stickersOf, unlessGone } from '../../store/stickers/finder.ts';
import { stickerNumber } from '../../store/stickers/values.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { followListens, type Listen } from '../listens.ts';
import type { RunningService, ServiceContext } from '../service.ts';

const RMPCD_CHANNEL = 'rmpcd.playcount';
/** How far two reckonings of one song's start may differ. */
const SLACK_SECONDS = 2;

function isWanted({ settings, isLocal }: ServiceContext): boolean {
  return settings().listening.count ?? isLocal;
}

export function isCounting(context: ServiceContext): boolean {
  return isWanted(context) && !context.stickers.problem('playCount');
}

/** Says once what keeps the counts from being right. */
function warnOfTrouble(context: ServiceContext): () => void {
  const { backend, stickers, notifier, tasks, changes, store, settingsChanged } = context;
  let [saidOff, saidDouble] = [false, false];
  const look = tasks.coalesced(async () => {
    if (!isWanted(context) || store.getState().connection.phase !== 'up') return;
    const problem = stickers.problem('playCount');
    if (problem && !saidOff) notifier.say(problem);
    saidOff ||= problem !== undefined;
    if (problem || saidDouble || backend.lacks('channels')) return;
    const channels = await unlessRefused(backend.mpd.channels()).catch((error) =>
      isLinkError(error) ? undefined : Promise.reject(error),
    );
    saidDouble = channels?.includes(RMPCD_CHANNEL) === true;
    if (saidDouble) notifier.say('rmpcd counts plays too, so counts may double: turn one of the two off');
  });
  changes.watch(['subscription'], () => isWanted(context) && void look());
  return settingsChanged.on(() => void look());
}

/** Notes plays and skips in the stickers that other clients share. */
export function countPlays(context: ServiceContext): RunningService {
  const { backend } = context;
  const turns = new SerialQueue();
  // Only MPD 0.24 can add to a sticker by itself.
  const note = (
    { track: { file }, isJoined }: Listen,
    count: string,
    time: string,
    at: number,
  ): Promise<unknown> =>
    turns.run(async () => {
      if (isStream(file)) return;
      const old = await stickersOf(backend, file);
      // The tacet that was here before may have heard enough of it too.
      if (isJoined && (stickerNumber(old[time]) ?? 0) >= at - SLACK_SECONDS) return;
      await unlessGone(
        backend.mpd.batch([
          commands.stickerSet('song', file, count, (stickerNumber(old[count]) ?? 0) + 1),
          commands.stickerSet('song', file, time, at),
        ]),
      );
    });
  const stops = [
    warnOfTrouble(context),
    followListens(context, 'counts', {
      isOn: () => isCounting(context),
      heard: (listen) => note(listen, 'playCount', 'lastPlayed', listen.startedAt),
      skipped: (listen) => note(listen, 'skipCount', 'lastSkipped', Math.round(Date.now() / 1000)),
    }),
  ];
  return {
    stop(): void {
      for (const stop of stops) stop();
    },
  };
}

/** Has the stickers read that the queue's columns show. */
export function followCountColumns(context: ServiceContext): RunningService {
  const { stickers, settings, settingsChanged, changes, store } = context;
  const follow = (): void => {
    const columns: readonly unknown[] = settings().queueColumns;
    for (const { name, sticker } of MEASURES)
      if (sticker && columns.includes(name)) void stickers.follow(sticker);
  };
  changes.watch([], follow);
  return { stop: settingsChanged.on(() => store.getState().connection.phase === 'up' && follow()) };
}
