import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';

/** How this tacet reaches its server. */
export interface ServerRoute {
  /** The config name, the ssh route, `local:FOLDER`, or else the address. */
  readonly name: string;
  /** Undefined behind an ssh tunnel, whose near end differs from run to run. */
  readonly address: string | undefined;
}

const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]'];

/** The ways to write an address, the canonical one first. */
function spellingsOf(address: string): string[] {
  if (address.startsWith('@')) return [address];
  if (address.includes('/')) {
    try {
      return [realpathSync(address), resolve(address)];
    } catch {
      return [resolve(address)];
    }
  }
  const colon = address.lastIndexOf(':');
  const host = address.slice(0, colon).toLowerCase();
  return (LOOPBACK_HOSTS.includes(host) ? LOOPBACK_HOSTS : [host]).map((each) => each + address.slice(colon));
}

/** The route in the form of `ServerEvidence.addresses`. */
export function addressesOf({ name, address }: ServerRoute): string[] {
  // Every folder that --local plays has the same socket.
  if (name.startsWith('local:/')) return [name];
  const named = name === address ? [] : [`name:${name}`];
  if (address === undefined) return named;
  const kind = /^@|\//.test(address) ? 'socket' : 'tcp';
  return [...new Set([...named, ...spellingsOf(address).map((spelling) => `${kind}:${spelling}`)])];
}

/** The names by which releases up to 0.2 may have known the server at the end of this route, its own first. */
export function namesOf({ name, address }: ServerRoute): string[] {
  return [...new Set([name, ...(address === undefined ? [] : [address, ...spellingsOf(address)])])];
}
