import type { Settings } from '../config/settings.ts';
import { MpdClient } from '../mpd/index.ts';
import { openLog } from './log-file.ts';

export interface ServerFlags {
  readonly host?: string;
  readonly port?: number;
  readonly demo?: boolean;
  readonly local?: string | true;
  readonly log?: string;
}

export interface Server {
  readonly client: MpdClient;
  /** Stands in for an address that differs from run to run. */
  readonly name: string | undefined;
  close(): Promise<void>;
}

/** A private mpd that still runs is rejoined, unless another server is asked for. */
async function localSocket(
  { local, host, port }: ServerFlags,
  env: NodeJS.ProcessEnv,
): Promise<string | undefined> {
  if (local === undefined && (host ?? port ?? (env.MPD_HOST || env.MPD_PORT))) return undefined;
  const { runningLocal, startLocal } = await import('../server/local.ts');
  if (local === undefined) return runningLocal(env);
  return (await startLocal(local === true ? undefined : local, env)).socket;
}

/** The MPD that the flags and the environment choose, started first if it is one of our own. */
async function openServer(flags: ServerFlags, env: NodeJS.ProcessEnv): Promise<Server> {
  const log = flags.log === undefined ? undefined : openLog(flags.log);
  const demo = flags.demo ? await (await import('../server/demo.ts')).startDemo(env) : undefined;
  const host = demo?.socket ?? (await localSocket(flags, env)) ?? flags.host;
  const client = new MpdClient({ host, port: flags.port, log });
  return {
    client,
    name: demo && 'demo',
    async close(): Promise<void> {
      await client.close();
      await demo?.stop();
    },
  };
}

export async function openNamedServer(
  name: string,
  settings: Settings,
  env: NodeJS.ProcessEnv,
  _handOver: <T>(task: () => Promise<T>) => Promise<T>,
): Promise<Server> {
  return { ...(await openServer(settings.servers[name] ?? {}, env)), name };
}

export async function withServer<T>(flags: ServerFlags, use: (server: Server) => Promise<T>): Promise<T> {
  const server = await openServer(flags, process.env);
  try {
    return await use(server);
  } finally {
    await server.close();
  }
}
