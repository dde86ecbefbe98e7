import type { Settings } from '../config/settings.ts';
import type { Session } from '../store/open-session.ts';
import type { Role } from '../store/peers/jobs.ts';
import type { Listeners } from '../system/listeners.ts';

/** What a service has to work with. It takes the few members that it needs. */
export interface ServiceContext extends Session {
  readonly env: NodeJS.ProcessEnv;
  /** Those in force, which may change while it runs. */
  settings(): Settings;
  readonly settingsChanged: Listeners<void>;
  readonly role: Role;
  /** The server is the private mpd of `--local`. */
  readonly isLocal: boolean;
  /** It may not exist yet. */
  readonly cacheDirectory: string;
  /** Resolves once a player's first screen is out, and at once in a daemon. */
  readonly shown: Promise<void>;
  /** Calls the listener just before Ctrl-Z stops a player, and returns a function that removes it. A daemon has none. */
  readonly onSuspend?: (listener: () => void) => () => void;
}

export interface RunningService {
  stop(): void;
  /** A sentence about what ends with it that the user was counting on. */
  farewell?(): string | undefined;
}

/** A job that goes on for as long as a session does, and needs no terminal. */
export type Service = (context: ServiceContext) => RunningService;
