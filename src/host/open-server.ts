import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../config/settings.ts';
import { MpdClient, type MpdClientOptions, MpdServerError, resolveAddresses } from '../mpd/index.ts';
import { stateDirectory } from '../system/paths.ts';
import type { OwnSound } from './audio-output.ts';
import { type AddressFlags, type Choice, chooseServer, namedServer } from './choose-server.ts';
import { openLog } from './log-file.ts';
import type { HandOver, Tunnel, TunnelOptions } from './tunnel.ts';

export interface ServerFlags extends AddressFlags {
  readonly demo?: boolean;
  readonly local?: string | true;
  readonly log?: string;
  /** With `local`: the private mpd is used if it runs, but never started. */
  readonly rejoins?: boolean;
  /** ssh must neither ask nor print anything, as during the shell's completion. */
  readonly unattended?: boolean;
}

export interface OpenServer {
  readonly client: MpdClient;
  /** Stands in for an address that differs from run to run. */
  readonly name: string | undefined;
  /** What a second client needs besides the address. */
  readonly login?: Pick<MpdClientOptions, 'password' | 'timeout'>;
  /** Known for an mpd of our own. */
  readonly musicDirectory?: string;
  readonly playlistDirectory?: string;
  readonly sound?: OwnSound | undefined;
  readonly tunnel?: Tunnel;
  /** May be called more than once. */
  close(): Promise<void>;
}

type Log = MpdClientOptions['log'];

function serverAt(options: MpdClientOptions, name?: string, release?: () => Promise<void>): OpenServer {
  const client = new MpdClient(options);
  let closed: Promise<void> | undefined;
  const { password, timeout } = resolveAddresses(options);
  return {
    client,
    name,
    login: { password, timeout },
    close: () => (closed ??= client.close().finally(release)),
  };
}

async function openChoice(
  choice: Choice,
  env: NodeJS.ProcessEnv,
  terminal: TunnelOptions['terminal'],
  log?: Log,
): Promise<OpenServer> {
  const { host, port, password, name, ssh } = choice;
  const isOverridden = Number(env.MPD_TIMEOUT ?? 0) !== 0;
  const timeout = isOverridden || choice.timeout === undefined ? undefined : choice.timeout * 1000;
  if (ssh === undefined) return serverAt({ host, port, password, timeout, log }, name);

  const far = resolveAddresses({ host, port, password }, {});
  // The other addresses are the usual ones, which are tried when none is given.
  const label = far.addresses.length === 1 ? far.addresses[0].label : undefined;
  const { Tunnel } = await import('./tunnel.ts');
  const tunnel = await Tunnel.open({ destination: ssh, host: label, env, terminal });
  const place = label === undefined ? ssh : `${ssh}:${label.replace(/^localhost:/, '')}`;
  try {
    const options = { host: tunnel.socket, password: far.password, timeout, log };
    return { ...serverAt(options, name ?? place, () => tunnel.close()), tunnel };
  } catch (error) {
    await tunnel.close();
    throw error;
  }
}

/** The MPD that the flags, the environment and the file choose, started first if it is one of our own. */
async function openServer(
  flags: ServerFlags,
  settings: Settings,
  env: NodeJS.ProcessEnv,
): Promise<OpenServer> {
  const log = flags.log === undefined ? undefined : openLog(flags.log);
  if (flags.demo) {
    const { socket, stop, ...folders } = await (await import('./demo.ts')).startDemo(env);
    return { ...serverAt({ host: socket, log }, 'demo', stop), ...folders };
  }
  const choice = chooseServer(flags, settings, env);
  const isAskedFor = choice.host ?? choice.port ?? choice.ssh ?? (env.MPD_HOST || env.MPD_PORT);
  // A private mpd that still runs is rejoined, unless another server is asked for.
  const localFolder = join(stateDirectory(env), 'local');
  // Those who never used --local do not load its code.
  if ((flags.local !== undefined || !isAskedFor) && (flags.local !== undefined || existsSync(localFolder))) {
    const { runningLocal, startLocal } = await import('./local.ts');
    const local =
      flags.local === undefined || flags.rejoins
        ? runningLocal(env)
        : await startLocal(flags.local === true ? undefined : flags.local, env);
    if (local) {
      const { socket, ...folders } = local;
      return { ...serverAt({ host: socket, log }), ...folders };
    }
    if (flags.rejoins) throw new Error('No local mpd is running');
  }
  return openChoice(choice, env, flags.unattended ? undefined : 'free', log);
}

/** Rejects if the server is out of reach, so that the player can stay where it is. */
export async function openNamedServer(
  name: string,
  settings: Settings,
  env: NodeJS.ProcessEnv,
  handOver: HandOver,
): Promise<OpenServer> {
  const server = await openChoice(namedServer(name, settings), env, handOver);
  await server.client.connect().catch(async (error: unknown) => {
    // The player asks for a password itself.
    if (error instanceof MpdServerError) return;
    await server.close();
    throw error;
  });
  return server;
}

export async function withServer<T>(
  flags: ServerFlags,
  settings: Settings,
  use: (server: OpenServer, settings: Settings) => Promise<T>,
): Promise<T> {
  const server = await openServer(flags, settings, process.env);
  try {
    return await use(server, settings);
  } finally {
    await server.close();
  }
}

/** The private mpd of `--local`, which unlike the demo has no name. */
export function isLocal({ name, musicDirectory }: OpenServer): boolean {
  return name === undefined && musicDirectory !== undefined;
}

/** Every folder that `--local` plays has the same address, and the demo is new each time. */
export function journalNamer({ name, musicDirectory }: OpenServer): (server: string) => string | undefined {
  if (musicDirectory === undefined) return (server) => server;
  return () => (name === undefined ? `local:${musicDirectory}` : undefined);
}

/** Looks for the server's playlist folder on this machine. `setting` gives `playlist_directory` as it is then. */
export function playlistFolderFinder(
  { client, tunnel, playlistDirectory }: OpenServer,
  env: NodeJS.ProcessEnv,
  setting: () => string | undefined,
): () => Promise<string[]> {
  let local: string[] = [];
  return async () => {
    if (playlistDirectory) return [playlistDirectory];
    if (!tunnel && local.length === 0)
      local = await (await import('./playlist-folder.ts')).localPlaylistFolders(client, env);
    return [setting() ?? [], local].flat();
  };
}
