import { connect, type Socket } from 'node:net';
import { basename, isAbsolute, join } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import { watchFile } from '../../system/watch-file.ts';
import type { RunningService, ServiceContext } from '../service.ts';

/** A connection that ends sooner than this counts as a rejection by the bus. */
const STABLE_MS = 5000;
/** After this many rejections in a row, only a new socket file or playback leads to another attempt. */
const MAX_REJECTIONS = 3;

/**
 * Whether a later bus may appear as a file at this path. An abstract socket has no file. A name such as
 * `/tmp/dbus-Xq3v9TzK1a` is random and never used again, and watching its busy folder would only wake the process.
 */
function isWatchable(path: string): boolean {
  return !path.startsWith('\0') && !/^dbus-[A-Za-z0-9]{10}$/.test(basename(path));
}

/**
 * Keeps a connection to the session bus, and loads what speaks MPRIS once a bus has answered. While there is no bus,
 * it watches the socket's path for one, so that an idle process needs no timer.
 */
export function answerMediaKeys(context: ServiceContext): RunningService {
  const { env, settings, settingsChanged, playback, notifier, shown, onSuspend } = context;
  const path = busSocket(env);
  let socket: Socket | undefined;
  let stopWatching: (() => void) | undefined;
  let rejections = 0;
  let isRunning = true;

  function open(at: string): Socket {
    const opened = connect(at).unref();
    let connectedAt: number | undefined;
    const serve = async (): Promise<void> => {
      const { serveBus } = await import('./bridge.ts');
      if (opened.writable) serveBus(opened, context);
    };
    return opened
      .on('error', () => opened.destroy())
      .on('connect', () => {
        connectedAt = performance.now();
        unwatch();
        serve().catch((error) => notifier.complain(error));
      })
      .on('close', () => {
        if (opened !== socket) return;
        if (connectedAt !== undefined)
          rejections = performance.now() - connectedAt < STABLE_MS ? rejections + 1 : 0;
        if (isWatchable(at)) stopWatching ??= watchForBus(at);
      });
  }

  /** The watch also calls back once at its start. That finds a bus whose socket file systemd keeps over a restart. */
  function watchForBus(at: string): () => void {
    let skipsCall = rejections >= MAX_REJECTIONS;
    return watchFile(at, () => {
      if (!skipsCall) void reconcile();
      skipsCall = false;
    });
  }

  function unwatch(): void {
    stopWatching?.();
    stopWatching = undefined;
  }

  function disconnect(): void {
    unwatch();
    socket?.destroy();
    socket = undefined;
  }

  async function reconcile(): Promise<void> {
    await shown;
    if (!path || !isRunning || !settings().mpris) disconnect();
    else if (!socket || socket.destroyed) socket = open(path);
  }

  void reconcile();
  const stops = [
    settingsChanged.on(reconcile),
    // Playback is the only cue to look for a bus whose path cannot be watched.
    playback.events.on(({ type }) => (type === 'started' || type === 'resumed') && reconcile()),
    // A stopped process would keep the name and leave callers waiting. Closing the socket takes effect at once, and
    // the bus passes the name on. `reconcile` is asynchronous, so it connects only when the process runs again.
    onSuspend?.(() => {
      disconnect();
      void reconcile();
    }),
  ];
  return {
    stop(): void {
      isRunning = false;
      for (const stop of stops) stop?.();
      disconnect();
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
