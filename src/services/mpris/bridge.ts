import type { Socket } from 'node:net';
import { join } from 'node:path';
import { elapsedAt, type PlaybackState } from '../../store/session/playback.ts';
import type { ServiceContext } from '../service.ts';
import { openBus } from './bus.ts';
import { Controls } from './controls.ts';
import { CoverFiles } from './cover-files.ts';
import { playerInterface, rootInterface } from './interfaces.ts';
import { BUS_NAME, contendForName } from './name.ts';
import { liveStatus, microseconds, propertiesOf } from './properties.ts';

const PATH = '/org/mpris/MediaPlayer2';
/** Widgets count the time themselves, and are told once they are this far out. */
const JUMP_SECONDS = 0.5;

function positionOf(state: PlaybackState, now = performance.now()): number {
  return liveStatus(state) ? elapsedAt(state, now) : 0;
}

function hasJumped(state: PlaybackState, previous: PlaybackState): boolean {
  const status = liveStatus(state);
  if (!status || status.state === 'stop') return false;
  const now = performance.now();
  const expected = status.songId === previous.status?.songId ? positionOf(previous, now) : 0;
  return Math.abs(positionOf(state, now) - expected) > JUMP_SECONDS;
}

/** Speaks MPRIS on a socket to the session bus until that closes. Only the name's holder tells of changes. */
export function serveBus(socket: Socket, context: ServiceContext): void {
  const { store, backend, settings, settingsChanged, tasks, role, cacheDirectory } = context;
  const bus = openBus(socket);
  const covers = new CoverFiles(backend, join(cacheDirectory, 'mpris'), announce);
  /** What the bus last heard of each property, as JSON. */
  const announced = new Map<string, string>();
  const holdsName = (): boolean => socket.writable && bus.names.has(BUS_NAME);
  const player = playerInterface({
    controls: new Controls(context),
    properties: () => propertiesOf(store.getState(), covers.url),
    position: () => microseconds(positionOf(store.getState())),
    onSet(name, work): void {
      void tasks.add(work).then(() => {
        announced.delete(name);
        announce();
      });
    },
  });

  function announce(): void {
    const state = store.getState();
    covers.follow(holdsName() && liveStatus(state) && !settings().lean ? state.current : undefined);
    if (!holdsName()) {
      announced.clear();
      return;
    }
    const changed = Object.entries(propertiesOf(state, covers.url)).filter(
      ([name, value]) => announced.get(name) !== JSON.stringify(value),
    );
    for (const [name, value] of changed) announced.set(name, JSON.stringify(value));
    if (changed.length > 0) bus.emitPropertiesChanged(PATH, player.name, Object.fromEntries(changed));
  }

  const stops = [
    settingsChanged.on(announce),
    store.subscribe((state, previous) => {
      if (state.status === previous.status && state.connection === previous.connection) return;
      announce();
      if (holdsName() && hasJumped(state, previous))
        bus.sendSignal(PATH, player.name, 'Seeked', 'x', [microseconds(positionOf(state))]);
    }),
  ];
  socket.on('close', () => {
    for (const stop of stops) stop();
    covers.follow(undefined);
  });
  Promise.all([bus.export(PATH, rootInterface()), bus.export(PATH, player)])
    .then(() => contendForName(bus, role, announce))
    .catch(() => socket.destroy());
}
