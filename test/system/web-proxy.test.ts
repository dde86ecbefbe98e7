import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { type AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { text } from 'node:stream/consumers';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { proxyFor } from '../../src/system/http/proxy-setting.ts';
import { WebService } from '../../src/system/http/web-service.ts';
import { startLrclib } from '../support/lrclib.ts';

const TLS_HANDSHAKE = 22;
const service = () => new WebService('It', { gapMs: 0, timeoutMs: 20_000, mostMebibytes: 1 });

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy'])
    for (const each of [name, name.toUpperCase()]) vi.stubEnv(each, undefined);
  // Any list replaces the default one, which keeps loopback away from the proxy.
  vi.stubEnv('NO_PROXY', 'unused.invalid');
});

/** A loopback server, and a proxy that wants a password and forwards to that server alone. */
async function startProxy() {
  const target = await startLrclib();
  const seen: string[] = [];
  const login = `Basic ${btoa('me:p@ss')}`;
  const server = createServer((incoming, response) => {
    const { method, url = '', headers } = incoming;
    seen.push(`${method} ${url}`);
    if (headers['proxy-authorization'] !== login) return void response.writeHead(407).end();
    incoming.pipe(request(target.url, { method, headers }, (reply) => reply.pipe(response)));
  });
  const tunnel = async (): Promise<Duplex> => {
    const [{ url }, socket] = await once(server, 'connect');
    seen.push(`CONNECT ${url}`);
    onTestFinished(() => void socket.destroy());
    return socket.on('error', () => undefined);
  };
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { target, secureUrl: new URL(target.url.replace('http', 'https')), host, seen, tunnel };
}

test('an http request goes through HTTP_PROXY, unless NO_PROXY names its host', async () => {
  const { target, host, seen } = await startProxy();
  const post = () => {
    target.faults.push(async (response, incoming) => response.end(await text(incoming)));
    return service().request(new URL(`${target.url}/a?b`), { method: 'POST', body: '"Ágætis"' });
  };
  vi.stubEnv('HTTP_PROXY', `http://me:p%40ss@${host}`);
  expect((await post()).json).toBe('Ágætis');
  vi.stubEnv('NO_PROXY', '127.0.0.1');
  expect((await post()).json).toBe('Ágætis');
  expect(seen).toEqual([`POST ${target.url}/a?b`]);
});

test('an https request is encrypted inside a tunnel of HTTPS_PROXY', async () => {
  const { secureUrl, host, seen, tunnel } = await startProxy();
  vi.stubEnv('HTTPS_PROXY', host);
  const failure = service().request(secureUrl).catch(String);
  const socket = await tunnel();
  socket.write('HTTP/1.1 200 OK\r\n\r\n');
  const [bytes] = await once(socket, 'data');
  socket.destroy();
  expect([seen, bytes[0]]).toEqual([[`CONNECT ${secureUrl.host}`], TLS_HANDSHAKE]);
  expect(await failure).toContain('Cannot reach It through HTTPS_PROXY');
});

test("a proxy's refusal is not taken for the service's, and does not show the password", async () => {
  const { target, secureUrl, host, tunnel } = await startProxy();
  for (const name of ['HTTP_PROXY', 'HTTPS_PROXY']) vi.stubEnv(name, `http://me:wrong@${host}`);
  expect(await service().request(new URL(target.url)).catch(String)).toBe(
    'Error: Cannot reach It through HTTP_PROXY: the proxy answered HTTP 407',
  );
  const failure = service().request(secureUrl).catch(String);
  (await tunnel()).end('HTTP/1.1 401 Unauthorized\r\n\r\n');
  expect(await failure).toBe('Error: Cannot reach It through HTTPS_PROXY: the proxy answered HTTP 401');
});

test('giving up closes the connection to a silent proxy, which would keep the process alive', async () => {
  const { secureUrl, host, tunnel } = await startProxy();
  vi.stubEnv('HTTPS_PROXY', host);
  const giveUp = new AbortController();
  const failure = service().request(secureUrl, { signal: giveUp.signal }).catch(String);
  const ended = once((await tunnel()).resume(), 'end');
  giveUp.abort();
  await ended;
  expect(await failure).toContain('aborted');
});

test.each(['server', 'proxy'])('each address of a %s gets time for a slow round trip', async (peer) => {
  const { target, host } = await startProxy();
  if (peer === 'proxy') vi.stubEnv('HTTP_PROXY', `http://me:p%40ss@${host}`);
  const connect = vi.spyOn(Socket.prototype, 'connect');
  await service().request(new URL(target.url));
  expect(connect.mock.calls[0].flat()[0]).toMatchObject({ autoSelectFamilyAttemptTimeout: 1500 });
});

// These addresses are only compared; nothing connects to them.
test.each([
  ['https://api.music.example', undefined, true],
  ['http://localhost:42010', undefined, false],
  ['http://127.0.0.1', '', false],
  ['http://[::1]', undefined, false],
  ['https://api.music.example', '*', false],
  ['https://api.music.example', 'other.example, MUSIC.example', false],
  ['https://music.example', '.music.example', false],
  ['https://api.music.example', '*.music.example', false],
  ['https://mymusic.example', 'music.example', true],
  ['https://music.example', 'music.example:443', false],
  ['https://music.example:8443', 'music.example:443', true],
  ['http://192.0.2.7', '192.0.2.0/24', false],
  ['http://192.0.2.7', '192.0.2.0/30,2.7,192.0.2.0/99,192.0.2.0/x,::1', true],
  ['http://[2001:db8::7]:81', '[2001:db8::7]:81', false],
])('%s with NO_PROXY=%s uses the proxy: %s', (url, NO_PROXY, isUsed) => {
  const env = { HTTP_PROXY: 'proxy.example', HTTPS_PROXY: 'proxy.example', NO_PROXY };
  expect(proxyFor(new URL(url), env) !== undefined).toBe(isUsed);
});

test('the variable goes by the scheme, lower case wins, and a SOCKS proxy is reported', () => {
  const url = new URL('https://music.example');
  expect(proxyFor(url, { HTTP_PROXY: 'a.example' })).toBeUndefined();
  expect(proxyFor(url, { HTTPS_PROXY: 'a.example', https_proxy: 'b.example:3128' })?.address.href).toBe(
    'http://b.example:3128/',
  );
  expect(() => proxyFor(url, { HTTPS_PROXY: 'socks5://a.example' })).toThrow('HTTPS_PROXY must be');
});
