import type { ServerSettings, Settings } from '../config/settings.ts';
import { resolveAddresses } from '../mpd/index.ts';
import { UsageError } from '../system/usage-error.ts';
import { didYouMean } from '../text/similar.ts';

export interface AddressFlags {
  readonly host?: string;
  readonly port?: number;
  readonly ssh?: string;
  /** A name in the config. */
  readonly server?: string;
}

export interface Choice extends ServerSettings {
  readonly name?: string;
}

export function namedServer(name: string, { servers }: Settings): Choice {
  const named = Object.hasOwn(servers, name) ? servers[name] : undefined;
  if (!named) {
    const names = Object.keys(servers);
    const known = names.length > 0 ? `; it has ${names.join(', ')}` : '';
    throw new UsageError(`The config names no server "${name}"${didYouMean(name, names) || known}`);
  }
  if (named.ssh !== undefined) return { ...named, name };
  // Host and port are spelled out, or the client would take them from MPD_HOST and MPD_PORT.
  const host = named.host || 'localhost';
  const [address] = resolveAddresses({ host, port: named.port }, {}).addresses;
  return { ...named, host, ...('port' in address && { port: address.port }), name };
}

/**
 * Flags beat the environment, which beats the file. The host and its password come from one of them,
 * never from two. What the result leaves open, the client takes from the environment.
 */
export function chooseServer(flags: AddressFlags, settings: Settings, env: NodeJS.ProcessEnv): Choice {
  const { host, port, ssh, server } = flags;
  if (server !== undefined) {
    if ((host ?? port ?? ssh) !== undefined)
      throw new UsageError('--server cannot be used with --host, --port or --ssh');
    return namedServer(server, settings);
  }
  const { port: filePort, ...file } = settings.server;
  const givenPort = port === undefined ? {} : { port };
  const isFromFlags = (host ?? ssh) !== undefined;
  if (isFromFlags ? host !== file.host || ssh !== file.ssh : env.MPD_HOST) {
    const { timeout } = file;
    return {
      ...(host !== undefined && { host }),
      ...(ssh !== undefined && { ssh }),
      ...(timeout !== undefined && { timeout }),
      ...givenPort,
    };
  }
  // MPD_PORT speaks of what is reached from this machine.
  const keepsPort = filePort !== undefined && (file.ssh !== undefined || !env.MPD_PORT);
  return { ...file, ...(keepsPort && { port: filePort }), ...givenPort };
}
