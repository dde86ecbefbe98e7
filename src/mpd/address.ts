import { MpdArgumentError } from './errors.ts';

/** A local socket (`@name` for an abstract one) or a TCP endpoint. `label` is the form to show. */
export type Address = { label: string; path: string } | { label: string; host: string; port: number };

export interface AddressOptions {
  /** A name, an IP address, a socket path or `@abstract`, each optionally after `password@`. */
  host?: string | undefined;
  port?: number | undefined;
  password?: string | undefined;
  /** How long MPD may stay silent, in milliseconds. */
  timeout?: number | undefined;
}

export interface ResolvedAddresses {
  /** To be tried in this order. */
  addresses: [Address, ...Address[]];
  password: string | undefined;
  timeout: number;
}

type Environment = Readonly<Record<string, string | undefined>>;

const DEFAULT_PORT = 6600;
const DEFAULT_TIMEOUT = 10_000;

/** Works out where MPD may be, from the options first and the environment second. Connects to nothing. */
export function resolveAddresses(
  options: AddressOptions = {},
  env: Environment = process.env,
): ResolvedAddresses {
  // The password in MPD_HOST is for that host, so it goes unused when the options name another.
  const given = splitPassword(options.host ?? '');
  const inherited = given.host ? given : splitPassword(env.MPD_HOST ?? '');
  return {
    addresses: candidates(inherited.host, options.port, env),
    password: options.password || given.password || inherited.password || undefined,
    timeout: resolveTimeout(options.timeout, env.MPD_TIMEOUT),
  };
}

export function checkTimeout(timeout: number): number {
  if (typeof timeout === 'number' && timeout > 0) return timeout;
  throw new MpdArgumentError(`The timeout must be a number of milliseconds above 0, not ${timeout}`);
}

/** Passwords, socket paths and abstract names may all hold an `@` of their own. */
function splitPassword(text: string): { host: string; password?: string } {
  if (text.startsWith('@')) return { host: text };
  let at = text.search(/@(?:[/@]|~\/)/);
  if (at < 0 && !/^~?\//.test(text)) at = text.lastIndexOf('@');
  return at < 0 ? { host: text } : { host: text.slice(at + 1), password: text.slice(0, at) };
}

function candidates(host: string, port: number | undefined, env: Environment): [Address, ...Address[]] {
  if (host.startsWith('~/') && env.HOME) return [localSocket(env.HOME + host.slice(1))];
  if (host.startsWith('@') || host.includes('/')) return [localSocket(host)];

  const [, name = host, portInHost] =
    /^\[(.+)\](?::(\d+))?$/.exec(host) ?? /^([^:]+):(\d+)$/.exec(host) ?? [];
  const chosen = readPort('The port', port ?? portInHost) ?? readPort('MPD_PORT', env.MPD_PORT || undefined);
  if (name || chosen) return [tcp(name || 'localhost', chosen ?? DEFAULT_PORT)];

  const system: [Address, Address] = [localSocket('/run/mpd/socket'), tcp('localhost', DEFAULT_PORT)];
  return env.XDG_RUNTIME_DIR ? [localSocket(`${env.XDG_RUNTIME_DIR}/mpd/socket`), ...system] : system;
}

function localSocket(path: string): Address {
  return { label: path, path };
}

function tcp(host: string, port: number): Address {
  return { label: host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`, host, port };
}

function readPort(source: string, value: number | string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const port = /^\d+$/.test(String(value)) ? Number(value) : 0;
  if (port >= 1 && port <= 65_535) return port;
  throw new MpdArgumentError(`${source} must be a whole number from 1 to 65535, not "${value}"`);
}

function resolveTimeout(milliseconds: number | undefined, seconds: string | undefined): number {
  if (milliseconds !== undefined) return checkTimeout(milliseconds);
  if (!seconds) return DEFAULT_TIMEOUT;
  // As in mpc, 0 stands for the default.
  if (/^\d*\.?\d+$/.test(seconds)) return Number(seconds) * 1000 || DEFAULT_TIMEOUT;
  throw new MpdArgumentError(`MPD_TIMEOUT must be a number of seconds, not "${seconds}"`);
}
