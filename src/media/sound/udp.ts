import { createSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { type Feed, type Listener, reasonFor } from './feed.ts';

/** Listens for the bare samples that GStreamer's udpsink sends. */
export function openUdp({ host, port }: { host: string; port: number }, listener: Listener): Feed {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4', listener.onSound);
  socket.on('error', (error) => listener.onFailure(reasonFor(error))).bind(port, host);
  return { close: () => socket.close() };
}
