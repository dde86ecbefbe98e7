import { playEndlessly } from './endless/endless.ts';
import { runHooks } from './hooks.ts';
import { identifyServer } from './identify-server.ts';
import { sendListens } from './listenbrainz/start.ts';
import { countPlays, followCountColumns } from './listening/counts.ts';
import { resumeLongSongs } from './listening/resume.ts';
import { leaveLostPartitions } from './lost-partition.ts';
import { answerMediaKeys } from './mpris/mpris.ts';
import { followScans } from './scan-progress.ts';
import type { RunningService, Service, ServiceContext } from './service.ts';
import { openStationLists } from './station-lists.ts';
import { keepStopTimers, shareStopTimers } from './stop-timers.ts';

const SERVICES: readonly Service[] = [
  identifyServer,
  runHooks,
  keepStopTimers,
  shareStopTimers,
  playEndlessly,
  sendListens,
  answerMediaKeys,
  countPlays,
  resumeLongSongs,
];

/** These are of use only to someone who watches. */
const PLAYER_SERVICES: readonly Service[] = [
  leaveLostPartitions,
  followScans,
  openStationLists,
  followCountColumns,
];

/** Call it before the session's connection starts. */
export function startServices(context: ServiceContext): Required<RunningService> {
  const running = [...SERVICES, ...(context.role === 'player' ? PLAYER_SERVICES : [])].map((start) =>
    start(context),
  );
  return {
    stop(): void {
      for (const service of running) service.stop();
    },
    farewell: () => running.flatMap((service) => service.farewell?.() ?? []).join('. ') || undefined,
  };
}
