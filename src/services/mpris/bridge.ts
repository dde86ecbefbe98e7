import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { MessageBus } from 'dbus-native';
import { createClient, type Message, messageType } from 'dbus-native';
import { explain } from '../../backend/errors.ts';
import type { Role } from '../../store/peers/jobs.ts';
import { elapsedAt, type PlaybackState } from '../../store/session/playback.ts';
import { clean } from '../../text/clean.ts';
import type { ServiceContext } from '../service.ts';
import { Controls } from './controls.ts';
import { CoverFiles } from './cover-files.ts';
import { playerInterface, rootInterface } from './interfaces.ts';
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

/** A client of the bus that neither throws at the process nor prints. Any failure closes the socket. */
export function openBus(socket: Socket): MessageBus {
  const bus = createClient({ stream: socket, authMethods: ['EXTERNAL'], returnBigInt: true });
  const { connection } = bus;
  let latest: Message | undefined;
  connection.prependListener('message', (message: Message) => {
    latest = message;
  });
  connection.on('error', () => socket.destroy());
  // The library leaves a caller waiting if setting a property throws.
  connection.on('handlerError', (error) => {
    if (latest?.type !== messageType.methodCall) socket.destroy();
    else bus.sendError(latest, 'org.freedesktop.DBus.Error.InvalidArgs', clean(explain(error)));
  });
  // It would warn on the console of each reply that comes too late.
  const dropMessages = (): void => {
    connection.message = () => false;
  };
  socket.on('end', dropMessages).on('close', dropMessages);
  return bus;
}

export const BUS_NAME = 'org.mpris.MediaPlayer2.tacet';
/** mpDris2 and mpd-mpris are `mpd`, perhaps with an instance after it. */
const OTHER_BRIDGE = /^org\.mpris\.MediaPlayer2\.(mpd|rmpc)/i;
const DBUS = 'org.freedesktop.DBus';
const ALLOW_REPLACEMENT = 1;
const REPLACE_EXISTING = 2;

/**
 * Asks for the name whenever no other bridge is on the bus. The bus keeps those who ask in a queue: a player
 * goes to its front and a daemon to its back, and the next has the name as soon as its holder goes.
 */
export async function contendForName(bus: MessageBus, role: Role, onChange: () => void): Promise<void> {
  const flags = ALLOW_REPLACEMENT | (role === 'player' ? REPLACE_EXISTING : 0);
  const on = (member: string, listener: (body: string[]) => void): void =>
    void bus.signals.on(bus.mangle('/org/freedesktop/DBus', DBUS, member), listener);
  let isAsking = false;

  async function look(): Promise<void> {
    const isFree = !(await bus.listNames()).some((name) => OTHER_BRIDGE.test(name));
    if (isFree === isAsking) return;
    isAsking = isFree;
    await (isFree ? bus.requestName(BUS_NAME, flags) : bus.releaseName(BUS_NAME));
  }

  on('NameAcquired', onChange);
  on('NameLost', onChange);
  on('NameOwnerChanged', ([name = '']) => {
    if (OTHER_BRIDGE.test(name)) look().catch(() => bus.connection.stream.destroy());
  });
  await bus.addMatch(
    `type='signal',sender='${DBUS}',member='NameOwnerChanged',arg0namespace='org.mpris.MediaPlayer2'`,
  );
  await look();
}
