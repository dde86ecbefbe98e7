import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export interface LrclibSong {
  trackName: string;
  artistName: string;
  albumName?: string;
  duration?: number;
  instrumental?: boolean;
  plainLyrics?: string;
  syncedLyrics?: string;
}

type Handler = (response: ServerResponse, request: IncomingMessage) => unknown;

const folded = (name = '') =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N} ]/gu, '');

function answer(songs: LrclibSong[], { pathname, searchParams }: URL): [number, unknown] {
  const { track_name, artist_name, album_name, duration } = Object.fromEntries(searchParams);
  const records = songs.map((song, id) => ({
    id,
    instrumental: false,
    plainLyrics: null,
    syncedLyrics: null,
    ...song,
  }));
  const error = (statusCode: number, name: string): [number, unknown] => [
    statusCode,
    { name, message: name, statusCode },
  ];
  if (pathname === '/api/search') {
    const found = records.filter(
      (song) =>
        folded(song.trackName).includes(folded(track_name)) &&
        folded(song.artistName).includes(folded(artist_name)),
    );
    return [200, found.slice(0, 20)];
  }
  if (pathname !== '/api/get') return [404, undefined];
  if (!track_name || !artist_name || Number(duration) < 1 || Number(duration) > 3600)
    return error(400, 'ValidationError');
  const record = records.find(
    (song) =>
      folded(song.trackName) === folded(track_name) &&
      folded(song.artistName) === folded(artist_name) &&
      (!album_name || folded(song.albumName) === folded(album_name)) &&
      (!duration || Math.abs(Number(song.duration) - Number(duration)) <= 2),
  );
  return record ? [200, record] : error(404, 'TrackNotFound');
}

/** A loopback server that answers as LRCLIB's documents say. It ends with the test. */
export async function startLrclib(songs: LrclibSong[] = []) {
  const requests: string[] = [];
  /** Each takes the place of one answer. */
  const faults: Handler[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url ?? '');
    const fault = faults.shift();
    if (fault) return void fault(response, request);
    const [status, body] = answer(songs, new URL(request.url ?? '', url));
    response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url, songs, requests, faults };
}
