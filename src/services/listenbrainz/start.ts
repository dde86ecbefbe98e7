import type { Track } from '../../model/track.ts';
import { Lazy } from '../../system/lazy.ts';
import { followListens } from '../listens.ts';
import type { RunningService, ServiceContext } from '../service.ts';
import type { Sighting } from './last-counted.ts';
import type { Scrobbler } from './scrobbler.ts';

const FORMAT = 1;
/** A song first seen further in than this began before a reconnect, or in another partition. */
const UNDER_WAY_SECONDS = 5;

/** Sends what is heard to ListenBrainz. The rest of this folder is loaded once there is a token. */
export function sendListens(context: ServiceContext): RunningService {
  const { settings, settingsChanged, playback, tasks, changes, server, shown } = context;
  const sightings = new WeakMap<Track, Sighting>();

  let isStopped = false;

  const folder = (): string | undefined => server.folderFor(`listenbrainz/${FORMAT}`);
  const isOn = (): boolean => Boolean(settings().listenbrainz.token?.trim()) && folder() !== undefined;
  const scrobbler = new Lazy(async () => new (await import('./scrobbler.ts')).Scrobbler(context, folder));
  const use = async (act: (loaded: Scrobbler) => unknown): Promise<void> => {
    // The spool's folder depends on which server has answered.
    if (!isStopped) await shown.then(() => server.key());
    await act(await scrobbler.get());
  };
  const followSettings = (): void => {
    if (!scrobbler.isUsed && (isStopped || !isOn())) return;
    void tasks.add(
      use((loaded) => loaded.sendTo(isOn() && !isStopped ? settings().listenbrainz : undefined)),
    );
  };

  followSettings();
  // Another server may have answered, with a spool of its own.
  changes.watch([], followSettings);
  const stops = [
    settingsChanged.on(followSettings),
    playback.events.on((event) => {
      if (event.type !== 'started' || !isOn()) return;
      const { track } = event.play;
      const position = event.status.elapsed ?? 0;
      const isUnderWay = event.joined || position > UNDER_WAY_SECONDS;
      const sighting = { track, at: Date.now() / 1000, position, isUnderWay };
      sightings.set(track, sighting);
      void tasks.add(use((loaded) => loaded.sighted(sighting)));
    }),
    followListens(context, 'scrobbles', {
      isOn,
      started: (listen) => use((loaded) => loaded.started(listen)),
      async heard(listen): Promise<void> {
        const sighting = sightings.get(listen.track);
        if (sighting && isOn()) await use((loaded) => loaded.heard(listen, sighting));
      },
    }),
  ];
  return {
    stop(): void {
      isStopped = true;
      for (const stop of stops) stop();
      followSettings();
    },
  };
}
