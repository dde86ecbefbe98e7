import { get } from 'node:http';
import { connect, type Socket } from 'node:net';
import { parseSoundFormat, type SoundFormat } from '../../config/sound.ts';
import type { Tunnel } from '../../host/tunnel.ts';
import { type Feed, type Listener, reasonFor } from './feed.ts';

const LONGEST_HEADER = 4096;
const FLOATING_POINT = 3;

/** Undefined until all of the header is there. Throws if it is not one that can be used. */
function readWaveHeader(bytes: Buffer): { format: SoundFormat; length: number } | undefined {
  if (bytes.length < 12) return undefined;
  if (!/^RIFF.{4}WAVE/s.test(bytes.toString('latin1', 0, 12))) throw new Error('not WAV');
  let format: SoundFormat | undefined;
  for (let at = 12; at + 8 <= bytes.length; at += 8 + bytes.readUInt32LE(at + 4)) {
    const name = bytes.toString('latin1', at, at + 4);
    if (name === 'data' && format) return { format, length: at + 8 };
    if (name !== 'fmt ' || at + 24 > bytes.length) continue;
    const bits = bytes.readUInt16LE(at + 8) === FLOATING_POINT ? 'f' : bytes.readUInt16LE(at + 22);
    format = parseSoundFormat(`${bytes.readUInt32LE(at + 12)}:${bits}:${bytes.readUInt16LE(at + 10)}`);
    if (bits === 24) format = { ...format, sample: 'packed24' };
  }
  if (bytes.length > LONGEST_HEADER) throw new Error('no sound follows the header');
  return undefined;
}

function waveReader(listener: Listener): (bytes: Buffer) => void {
  let start: Buffer | undefined = Buffer.alloc(0);
  return (bytes) => {
    if (!start) return listener.onSound(bytes);
    start = Buffer.concat([start, bytes]);
    try {
      const header = readWaveHeader(start);
      if (!header) return;
      listener.onFormat(header.format);
      listener.onSound(start.subarray(header.length));
      start = undefined;
    } catch {
      listener.onFailure('does not send WAV; its output in mpd.conf needs encoder "wave"');
    }
  };
}

/** Reads an httpd output. With a tunnel, the address is as seen from its far end. */
export function openHttp(
  { host, port, path }: { host: string; port: number; path: string },
  tunnel: Tunnel | undefined,
  listener: Listener,
): Feed {
  const fail = (error: Error): void => listener.onFailure(reasonFor(error));
  const createConnection = (): Socket =>
    tunnel ? (tunnel.stream({ host, port }) as Socket) : connect(port, host);
  const request = get({ host, port, path, createConnection }, (response) => {
    response.on('error', fail);
    if (response.statusCode !== 200) return listener.onFailure(`answers with status ${response.statusCode}`);
    response.on('data', waveReader(listener)).on('end', () => listener.onFailure('closed the connection'));
  }).on('error', fail);
  return { close: () => request.destroy() };
}
