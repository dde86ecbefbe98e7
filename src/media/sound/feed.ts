import { createSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import type { SoundFormat } from '../../config/sound.ts';

export interface Listener {
  /** A stream that states its format does so before any sound. */
  onFormat(format: SoundFormat): void;
  /** The bytes are lent only for the call. */
  onSound(bytes: Uint8Array): void;
  /** The reason completes a sentence that starts with the source's name. */
  onFailure(reason: string): void;
}

/** One opening of a source. */
export interface Feed {
  /** For a source that is read when a frame is due, and so wakes nobody in between. */
  poll?(): void;
  close(): void;
}

const REASONS: Record<string, string> = {
  ENOENT: 'does not exist',
  EACCES: 'may not be opened by this user',
  ECONNREFUSED: 'refuses the connection',
  ECONNRESET: 'closed the connection',
  ENOTFOUND: 'names an unknown host',
  EADDRINUSE: 'is in use by another program',
  EADDRNOTAVAIL: 'is not an address of this machine',
};

export function reasonFor({ code = '', message }: NodeJS.ErrnoException): string {
  return REASONS[code] ?? (code.startsWith('HPE_') ? 'does not speak HTTP' : `failed: ${message}`);
}

/** Listens for the bare samples that GStreamer's udpsink sends. */
export function openUdp({ host, port }: { host: string; port: number }, listener: Listener): Feed {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4', listener.onSound);
  socket.on('error', (error) => listener.onFailure(reasonFor(error))).bind(port, host);
  return { close: () => socket.close() };
}
