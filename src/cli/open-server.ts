import type { Settings } from '../config/settings.ts';
import { MpdClient, type MpdClientOptions } from '../mpd/index.ts';
import { type AddressFlags, type Choice, chooseServer, namedServer } from './choose-server.ts';
import { openLog } from './log-file.ts';

export interface ServerFlags extends AddressFlags {
  readonly demo?: boolean;
  readonly local?: string | true;
  readonly log?: string;
  /** ssh must neither ask nor print anything, as during the shell's completion. */
  readonly unattended?: boolean;
}

export interface Server {
  readonly client: MpdClient;
  /** Stands in for an address that differs from run to run. */
  readonly name: string | undefined;
  /** Known for an mpd of our own. */
  readonly musicDirectory?: string;
  /** May be called more than once. */
  close(): Promise<void>;
}

type Log = MpdClientOptions['log'];

function serverAt(options: MpdClientOptions, name?: string, release?: () => Promise<void>): Server {
  const client = new MpdClient(options);
  let closed: Promise<void> | undefined;
  return { client, name, close: () => (closed ??= client.close().finally(release)) };
}

async function openChoice(choice: Choice, env: NodeJS.ProcessEnv, log: Log): Promise<Server> {
  const { host, port, password, name } = choice;
  const timeout = env.MPD_TIMEOUT || choice.timeout === undefined ? undefined : choice.timeout * 1000;
  if (choice.ssh !== undefined) throw new Error('SSH is not available');
  return serverAt({ host, port, password, timeout, log }, name);
}

/** The MPD that the flags, the environment and the file choose, started first if it is one of our own. */
async function openServer(flags: ServerFlags, settings: Settings, env: NodeJS.ProcessEnv): Promise<Server> {
  const log = flags.log === undefined ? undefined : openLog(flags.log);
  if (flags.demo) {
    const { socket, musicDirectory, stop } = await (await import('../server/demo.ts')).startDemo(env);
    return { ...serverAt({ host: socket, log }, 'demo', stop), musicDirectory };
  }
  const choice = chooseServer(flags, settings, env);
  const isAskedFor = choice.host ?? choice.port ?? choice.ssh ?? (env.MPD_HOST || env.MPD_PORT);
  // A private mpd that still runs is rejoined, unless another server is asked for.
  if (flags.local !== undefined || !isAskedFor) {
    const { runningLocal, startLocal } = await import('../server/local.ts');
    if (flags.local !== undefined) {
      const { socket, musicDirectory } = await startLocal(
        flags.local === true ? undefined : flags.local,
        env,
      );
      return { ...serverAt({ host: socket, log }), musicDirectory };
    }
    const socket = await runningLocal(env);
    if (socket) return serverAt({ host: socket, log });
  }
  return openChoice(choice, env, log);
}

export async function openNamedServer(
  name: string,
  settings: Settings,
  env: NodeJS.ProcessEnv,
  _handOver: <T>(task: () => Promise<T>) => Promise<T>,
): Promise<Server> {
  return openChoice(namedServer(name, settings), env, undefined);
}

export async function withServer<T>(
  flags: ServerFlags,
  settings: Settings,
  use: (server: Server) => Promise<T>,
): Promise<T> {
  const server = await openServer(flags, settings, process.env);
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}
