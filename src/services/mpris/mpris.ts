import { connect, type Socket } from 'node:net';
import { isAbsolute, join } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import type { RunningService, ServiceContext } from '../service.ts';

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

/** The session bus's Unix socket, as `net.connect` takes it. Nothing may be listening there. */
export function busSocket({
  DBUS_SESSION_BUS_ADDRESS: addresses,
  XDG_RUNTIME_DIR: runtime,
}: NodeJS.ProcessEnv): string | undefined {
  if (!addresses) return runtime && isAbsolute(runtime) ? join(runtime, 'bus') : undefined;
  const [, kind, name] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(addresses) ?? [];
  return name && (kind === 'abstract' ? '\0' : '') + percentDecoded(name);
}
