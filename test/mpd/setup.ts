import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { onTestFinished, test } from 'vitest';
import { type ConnectionEvent, MpdClient, type MpdClientOptions } from '../../src/mpd/index.ts';
import { minorVersion } from '../support/mpd-database.ts';
import { type MpdOptions, startMpd } from '../support/mpd-server.ts';
import { startRelay } from '../support/relay.ts';

export const ALL_RIGHTS = 'read,add,player,control,admin';

/** These all end with the test that made them. */
export async function serverWith(options: MpdOptions = {}) {
  const server = await startMpd(options);
  onTestFinished(() => server.stop());
  return server;
}

export function clientOf(target: { socket: string } | { port: number }, options: MpdClientOptions = {}) {
  const address = 'socket' in target ? { host: target.socket } : { host: '127.0.0.1', port: target.port };
  const mpd = new MpdClient({ ...address, timeout: 30_000, ...options });
  onTestFinished(() => mpd.close());
  return mpd;
}

export async function connected(options: MpdOptions = {}, clientOptions: MpdClientOptions = {}) {
  const server = await serverWith(options);
  const mpd = clientOf(server, clientOptions);
  // Unlike connect(), this tries again while MPD still counts the connection that started it.
  await mpd.ping();
  return { server, mpd };
}

export async function relayed(options: MpdOptions = {}, clientOptions: MpdClientOptions = {}) {
  const server = await serverWith(options);
  const relay = await startRelay(server);
  onTestFinished(() => relay.close());
  const mpd = clientOf(relay, clientOptions);
  await mpd.connect();
  return { server, relay, mpd };
}

/** A loopback port with something other than MPD behind it. */
export async function otherService(onConnection: (socket: Socket) => void) {
  const server = createServer((socket) => onConnection(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { port: (server.address() as AddressInfo).port };
}

export function connectionEvents(mpd: MpdClient) {
  const events: ConnectionEvent[] = [];
  mpd.on('connection', (event) => events.push(event));
  return events;
}

export const files = (songs: readonly { file: string }[]) => songs.map(({ file }) => file);

export const occurrences = (text: string, part: string) => text.split(part).length - 1;

export const letterSongs = [...'abcdef'].map((letter, index) => ({
  file: `${index < 3 ? 'one' : 'two'}/${letter}.flac`,
  duration: 100,
  tags: {
    Title: letter,
    Artist: index < 3 ? 'Oda Vinter' : 'Marsh Choir',
    Album: index < 2 ? 'Thaw' : 'Estuary',
  },
}));

/** For what needs a newer MPD than the oldest that works. */
export const testOnRecentMpd = test.runIf(minorVersion() >= 23);
