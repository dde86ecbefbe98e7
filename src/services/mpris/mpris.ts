import { connect, type Socket } from 'node:net';
import type { RunningService, ServiceContext } from '../service.ts';
import { busSocket } from './address.ts';

/** Keeps a connection to the session bus, and loads what speaks MPRIS once a bus has answered. */
export function answerMediaKeys(context: ServiceContext): RunningService {
  const { env, settings, settingsChanged, playback, notifier, shown } = context;
  const path = busSocket(env);
  let socket: Socket | undefined;
  let isRunning = true;

  function open(at: string): Socket {
    const opened = connect(at).unref();
    const serve = async (): Promise<void> => {
      const { serveBus } = await import('./bridge.ts');
      if (opened.writable) serveBus(opened, context);
    };
    return opened
      .on('error', () => opened.destroy())
      .on('connect', () => serve().catch((error) => notifier.complain(error)));
  }

  async function look(): Promise<void> {
    await shown;
    if (!path || !isRunning || !settings().mpris) socket?.destroy();
    else if (!socket || socket.destroyed) socket = open(path);
  }

  void look();
  const stops = [
    settingsChanged.on(look),
    // Looking for a lost bus at each song takes no timer.
    playback.events.on(({ type }) => type === 'started' && look()),
  ];
  return {
    stop(): void {
      isRunning = false;
      for (const stop of stops) stop();
      socket?.destroy();
    },
  };
}
