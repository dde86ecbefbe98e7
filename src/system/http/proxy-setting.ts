import { BlockList, isIP, isIPv6 } from 'node:net';

export interface ProxySetting {
  /** The environment variable that names the proxy. Messages show this, because the address may hold a password. */
  readonly variable: string;
  readonly address: URL;
}

/** A proxy on another machine cannot reach a server on this one. */
const DEFAULT_NO_PROXY = 'localhost,127.0.0.0/8,::1';

/** Drops the brackets around an IPv6 address. */
export function bareHost(host: string): string {
  return host.replace(/^\[(.*)\]$/, '$1');
}

/** `range` is an IP address, or a range such as `192.168.0.0/16`. A malformed one holds no address. */
function isInRange(address: string, range: string): boolean {
  const [, network = '', prefix] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  const [family, bits] = isIPv6(address) ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  if (isIP(network) !== isIP(address) || Number(prefix) > bits) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(prefix ?? bits), family);
  return list.check(address, family);
}

/** Whether one entry of `NO_PROXY` covers `url`. As in curl, a name covers its subdomains. */
function covers(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const host = bareHost(url.hostname);
  if (isIP(host)) return isInRange(host, bareHost(pattern));
  return `.${host}`.endsWith(`.${pattern.replace(/^\*?\./, '')}`);
}

/** Undefined if `url` is to be reached directly. Throws if its proxy is one that tacet cannot use. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): ProxySetting | undefined {
  const name = url.protocol === 'https:' ? 'https_proxy' : 'http_proxy';
  const variable = env[name] ? name : name.toUpperCase();
  const value = env[variable]?.trim();
  if (!value) return undefined;
  const exceptions = (env.no_proxy || env.NO_PROXY || DEFAULT_NO_PROXY).toLowerCase().match(/[^\s,]+/g);
  if (exceptions?.some((entry) => covers(entry, url))) return undefined;
  const text = value.includes('://') ? value : `http://${value}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new Error(`${variable} must be an address that starts with http:// or https://`);
  return { variable, address: new URL(text) };
}
