import {
  type Endless,
  endlessPath,
  readEndless,
  toEndless,
  writeEndless,
} from '../../store/peers/endless.ts';
import { isOnline } from '../../store/session/connection.ts';
import { until } from '../../store/session/slice.ts';
import { Lazy } from '../../system/lazy.ts';
import type { RunningService, ServiceContext } from '../service.ts';

/** Holds the order for endless play, on disk too, and loads what carries it out once there is one. */
export function playEndlessly(context: ServiceContext): RunningService {
  const { store, server, jobs, orders, playback, tasks, changes, notifier, shown } = context;
  const { setEndless } = store.getState();
  const feeder = new Lazy(async () => new (await import('./feeder.ts')).Feeder(context));
  /** The file of the partition in use, and what it holds. */
  let kept: { path: string; endless: Endless | undefined } | undefined;
  /** The mark of the server that was identified last. */
  let mark: string | undefined;

  /** Waits for the server to be identified. If it is another than before, the order stays in the old one's file. */
  const followServer = async (): Promise<void> => {
    await server.key();
    const isOther = Boolean(mark) && server.doubtAbout(mark ?? '') !== undefined;
    mark = server.mark;
    if (!isOther) return;
    kept = undefined;
    orders.forget('endless');
    if (store.getState().endless) notifier.say('Endless play is off, since this may be another server');
    setEndless(undefined);
  };
  const look = (): void => {
    if (!feeder.isUsed && !store.getState().endless) return;
    void tasks.add(Promise.all([feeder.get(), followServer()]).then(([loaded]) => loaded.look()));
  };
  const save = tasks.coalesced(async () => {
    await followServer();
    const { endless } = store.getState();
    const path = endlessPath(context);
    // A file that has not been read yet gives way only to an order.
    if (!path || (kept?.path === path ? kept.endless === endless : !orders.isGiven('endless'))) return;
    kept = { path, endless };
    await writeEndless(path, endless);
  });
  /** What another tacet says beats what is on disk. */
  const restore = async (): Promise<void> => {
    // Node takes milliseconds to load what reads a file.
    await shown;
    await followServer();
    await until(store, (state) => !isOnline(state) || !state.queueLoading);
    // The link has dropped first, and the next connection tries again.
    if (!isOnline(store.getState())) return;
    const path = endlessPath(context);
    // Nobody could tell such a daemon to stop.
    if (!path || kept?.path === path || (context.role === 'daemon' && !jobs.isShared)) return;
    const endless = await readEndless(path);
    if (kept?.path === path) return;
    kept = { path, endless };
    const isAlone = !endless || (await jobs.offersFor('endless')).every((offer) => jobs.isOwn(offer));
    if (orders.isGiven('endless')) await save();
    else if (endless && isAlone && kept.path === endlessPath(context)) setEndless(endless);
  };

  jobs.offer('endless', true);
  orders.keep('endless', {
    value: () => store.getState().endless ?? null,
    take: (value, isNew) => setEndless(toEndless(value), isNew),
  });
  changes.watch([], () => void tasks.add(restore()));
  const stops = [
    store.subscribe((state, previous) => {
      if (state.endless !== previous.endless) void save();
      if (
        state.endless !== previous.endless ||
        state.status !== previous.status ||
        state.queueRows !== previous.queueRows
      )
        look();
    }),
    jobs.events.on(look),
    playback.events.on(
      ({ type, play }) => type === 'started' && feeder.ifUsed((loaded) => loaded.notePlayed(play.track.file)),
    ),
  ];
  return {
    stop(): void {
      for (const stop of stops) stop();
      if (orders.isGiven('endless')) void save();
      feeder.ifUsed((loaded) => loaded.stop());
    },
    farewell: () =>
      store.getState().endless && jobs.othersFor('endless').length === 0
        ? 'Endless play waits for the next tacet; "tacet daemon" keeps it going'
        : undefined,
  };
}
