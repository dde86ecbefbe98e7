import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { Submission } from '../../src/services/listenbrainz/submission.ts';

interface Body {
  listen_type: string;
  payload: Submission[];
}

/** Takes the place of one answer. `answer` gives the usual one after all. */
type Fault = (response: ServerResponse, answer: () => void) => unknown;

export const TOKEN = 'c0ffee00-5ec2-4e70-8000-0123456789ab';

const MOST: Record<string, number> = { playing_now: 1, single: 1, import: 1000 };
const EARLIEST = Date.UTC(2002, 9, 1) / 1000;

function isGood(listen: Submission, type: string) {
  const { listened_at: at, track_metadata: track } = listen;
  const text = JSON.stringify(listen);
  const ids = Object.entries(track.additional_info ?? {}).flatMap(([key, id]) =>
    /_mbids?$/.test(key) ? id : [],
  );
  const { duration, duration_ms } = track.additional_info ?? {};
  const lengths = [duration, duration_ms].filter((length) => length !== undefined);
  return (
    lengths.length <= 1 &&
    lengths.every((length) => Number.isInteger(length) && Number(length) > 0) &&
    (type === 'playing_now' ? at === undefined : at >= EARLIEST && at <= Date.now() / 1000 + 3600) &&
    Boolean(track.artist_name.trim() && track.track_name.trim()) &&
    ids.every((id) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(`${id}`)) &&
    Buffer.byteLength(text) <= 10_240 &&
    !text.includes('\\u0000')
  );
}

/** Maloja 3.2.6 stores a batch one listen at a time. The first trouble ends the request, even with a 200. */
function storeAsMaloja(payload: Submission[], stored: Submission[]): [number, object] {
  for (const { listened_at, track_metadata } of payload) {
    const { artist_name, track_name, additional_info } = track_metadata;
    if (artist_name === 'Unknown Artist') return [500, { code: 500, error: 'Unspecified server error.' }];
    const earlier = stored.find((each) => each.listened_at === listened_at)?.track_metadata;
    if (earlier?.artist_name === artist_name && earlier.track_name === track_name) break;
    if (earlier) return [409, { error: 'Scrobble with the same timestamp already exists.' }];
    stored.push({
      listened_at,
      track_metadata: { artist_name, track_name, additional_info: { duration: additional_info?.duration } },
    });
  }
  return [200, { status: 'ok' }];
}

/**
 * A loopback server that answers as ListenBrainz's documents say, but keeps repeats, so that they show.
 * It can answer as Maloja does instead.
 */
export async function startListenBrainz(kind: 'listenbrainz' | 'maloja' = 'listenbrainz') {
  const requests: Body[] = [];
  const listens: Submission[] = [];
  const faults: Fault[] = [];
  const server = createServer(async (request, response) => {
    const body = (await json(request).catch(() => undefined)) as Body | undefined;
    if (!body) return void response.destroy();
    requests.push(body);
    const { listen_type: type, payload } = body;
    const { authorization } = request.headers;
    const refuse = (code: number) =>
      response.writeHead(code).end(JSON.stringify({ code, error: authorization }));
    const answer = () => {
      if (kind === 'maloja' && request.url !== '/1/submit-listens')
        return response.end('{"code":200,"error":"Invalid Method"}');
      if (request.method !== 'POST' || request.url !== '/1/submit-listens') return refuse(404);
      if (authorization !== `Token ${TOKEN}`) return refuse(401);
      if (kind === 'maloja') {
        const [status, reply] = storeAsMaloja(type === 'playing_now' ? [] : payload, listens);
        return response.writeHead(status).end(JSON.stringify(reply));
      }
      if (!(payload.length <= MOST[type] && payload.every((each) => isGood(each, type)))) return refuse(400);
      if (type !== 'playing_now') listens.push(...payload);
      return response.end('{"status":"ok"}');
    };
    (faults.shift() ?? answer)(response, answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const titles = () => listens.map(({ track_metadata }) => track_metadata.track_name);
  return { url, account: { url, token: TOKEN }, requests, listens, faults, titles };
}
