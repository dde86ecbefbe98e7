import type { Track } from '../model/track.ts';
import type { Job, Offer } from '../store/peers/jobs.ts';
import type { Play } from '../store/session/playback-tracker.ts';
import type { ServiceContext } from './service.ts';

export interface Listen {
  readonly track: Track;
  /** In seconds since 1970. */
  readonly startedAt: number;
  /** It was under way when tacet first looked. */
  readonly isJoined?: boolean;
}

export interface ListenHandlers {
  /** Whether the service is turned on. It is asked again at each song and connection, and when the settings change. */
  isOn(): boolean;
  started?(listen: Listen): Promise<unknown>;
  /** Half of the song, or four minutes, have really been heard. */
  heard(listen: Listen): Promise<unknown>;
  /** It was left for another song before that. Not known of one that was joined. */
  skipped?(listen: Listen): Promise<unknown>;
}

interface Following {
  readonly play: Play;
  readonly listen: Listen;
  /** Those who may act on it. This tacet is not among them if it came in mid-song. */
  readonly among: Promise<readonly Offer[]>;
  /** The seconds that others heard before this tacet came. */
  missed: number;
  isHeard: boolean;
}

const ENOUGH_SECONDS = 240;
/** So that the status which is then asked for is past the mark. */
const MARGIN_MS = 50;

function secondsNeeded({ track }: Play): number {
  return Math.min(ENOUGH_SECONDS, (track.duration || Number.POSITIVE_INFINITY) / 2);
}

/**
 * Calls the handlers for each play, in just one of the tacets that offer the job: the first of those that were there
 * when the song began, and still are. Gives the function that stops it.
 */
export function followListens(context: ServiceContext, job: Job, handlers: ListenHandlers): () => void {
  const { playback, jobs, tasks, store, changes, settingsChanged } = context;
  let current: Following | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  const act = (handler: ListenHandlers['started']): void => {
    if (!current || !handler || !handlers.isOn()) return;
    const { among, listen } = current;
    const acted = among.then(async (offers) => {
      // One that came in mid-song leaves it to those who have heard more of it.
      const isLate = !offers.some((offer) => jobs.isOwn(offer)) && offers.length > 0;
      const isOlder = ({ channel }: Offer): boolean => offers.some((offer) => offer.channel === channel);
      const isOurs = isLate
        ? !(await jobs.isAnyAwake(job, (await jobs.offersFor(job)).filter(isOlder)))
        : await jobs.isOurs(job, offers);
      if (isOurs) await handler(listen);
    });
    void tasks.add(acted);
  };
  const check = (): void => {
    clearTimeout(timer);
    if (!current || current.isHeard) return;
    const left = secondsNeeded(current.play) - current.play.heard - current.missed;
    current.isHeard = left <= 0;
    if (current.isHeard) act(handlers.heard);
    else if (store.getState().status?.state === 'play')
      timer = setTimeout(playback.refresh, left * 1000 + MARGIN_MS).unref();
  };
  const offer = (): void => {
    if (!isStopped) jobs.offer(job, handlers.isOn());
  };

  offer();
  changes.watch([], offer);
  const stops = [
    settingsChanged.on(offer),
    store.subscribe((state, previous) => state.statusAt !== previous.statusAt && check()),
    playback.events.on((event) => {
      if (event.type === 'started') offer();
      if (event.type === 'ended' && current) {
        const isLeft = !event.finished && !event.unseen && event.status.state !== 'stop';
        if (isLeft && !current.isHeard && !current.listen.isJoined) act(handlers.skipped);
        current = undefined;
      } else if (event.type === 'started' && handlers.isOn()) {
        const { play, status, joined } = event;
        const listen = {
          track: play.track,
          startedAt: Math.round(Date.now() / 1000 - (joined ? (status.elapsed ?? 0) : 0)),
          isJoined: joined,
        };
        const offers = jobs.offersFor(job).catch(() => []);
        const among = offers.then((all) => (joined ? all.filter((each) => jobs.isOlder(each)) : all));
        const following = { play, listen, among, missed: 0, isHeard: false };
        current = following;
        // It then comes to the mark with them, and so knows whether one of them was there to act.
        void among.then((older) => {
          if (!joined || older.length === 0 || isStopped) return;
          following.missed = status.elapsed ?? 0;
          check();
        });
        if (status.state === 'play') act(handlers.started);
      }
      check();
    }),
  ];
  return () => {
    isStopped = true;
    clearTimeout(timer);
    for (const stop of stops) stop();
  };
}
