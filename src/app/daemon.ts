import { setTimeout as delay } from 'node:timers/promises';
import { createStore } from 'zustand/vanilla';
import { isLinkError } from '../backend/errors.ts';
import type { Settings } from '../config/settings.ts';
import { isLocal, type OpenServer } from '../host/open-server.ts';
import { startServices } from '../services/table.ts';
import type { Session } from '../store/open-session.ts';
import { isOffline } from '../store/session/connection.ts';
import { createSessionState } from '../store/session-state.ts';
import { Listeners } from '../system/listeners.ts';
import { cacheDirectory } from '../system/paths.ts';
import { followTunnel, openServerSession } from './server-session.ts';
import type { LiveConfig } from './settings/live-config.ts';

export interface DaemonOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly config: LiveConfig;
  /** The one that the server's client has entered. */
  readonly partition?: string | undefined;
  log(line: unknown): void;
}

export interface Daemon {
  readonly session: Session;
  /** Leaves the server open. */
  close(): Promise<void>;
}

/** How long what is under way may take when it is told to end. */
const LAST_WORK_MS = 2000;

/** Runs the services with no terminal. */
export function startDaemon(server: OpenServer, { env, config, partition, log }: DaemonOptions): Daemon {
  const store = createStore(createSessionState);
  const settings = (): Settings => config.settings;
  const session = openServerSession(server, env, settings, {
    store,
    // A lost connection is logged once, below.
    notifier: {
      say: log,
      offerUndo: () => undefined,
      complain: (problem) => isLinkError(problem) || log(problem),
    },
    role: 'daemon',
  });
  const { connection, partitions, jobs, tasks, catalogue } = session;
  if (partition !== undefined) partitions.startIn(partition);
  const settingsChanged = new Listeners<void>();
  const services = startServices({
    ...session,
    env,
    settings,
    settingsChanged,
    role: 'daemon',
    isLocal: isLocal(server),
    cacheDirectory: cacheDirectory(env),
    shown: Promise.resolve(),
  });
  if (config.problem) log(config.problem);
  const stops = [
    services.stop,
    followTunnel(connection, server),
    config.watch(() => {
      log(config.problem ?? 'Reloaded the config');
      settingsChanged.emit();
    }),
    store.subscribe((state, previous) => {
      const { phase, problem, address } = state.connection;
      if (phase === previous.connection.phase) return;
      if (isOffline(state))
        log(phase === 'down' ? `${problem ?? 'The connection was lost'}; trying again` : problem);
      else if (phase === 'up' && previous.connection.phase === 'connecting') log(`Connected to ${address}`);
    }),
  ];
  let hasWarned = false;
  session.changes.watch([], () => {
    const problem = session.backend.lacks('channels');
    if (problem && !hasWarned)
      log(`${problem}, so timers and endless play stay with the player that sets them`);
    hasWarned ||= problem !== undefined;
  });
  connection.start();
  return {
    session,
    async close(): Promise<void> {
      for (const stop of stops) stop();
      catalogue.close();
      await Promise.race([
        Promise.all([jobs.leave(), tasks.settled()]),
        delay(LAST_WORK_MS, undefined, { ref: false }),
      ]);
    },
  };
}
