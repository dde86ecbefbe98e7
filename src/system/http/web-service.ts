import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import manifest from '../../../package.json' with { type: 'json' };
import { clean } from '../../text/clean.ts';
import { roughDuration } from '../../text/time.ts';
import { parseJson } from '../json.ts';
import { SerialQueue } from '../serial-queue.ts';
import { type ProxySetting, proxyFor } from './proxy-setting.ts';

export interface WebLimits {
  /** The least time from the end of one request to the start of the next. */
  readonly gapMs: number;
  /** For a whole request, up to the last byte of its reply. */
  readonly timeoutMs: number;
  readonly mostMebibytes: number;
}

export interface WebRequest {
  readonly method?: 'GET' | 'POST';
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly signal?: AbortSignal | undefined;
}

export interface WebReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Undefined unless the body is JSON. */
  readonly json: unknown;
}

/** The service has asked to be left alone until `until`, by `Date.now()`. */
export class BusyError extends Error {
  readonly until: number;

  constructor(name: string, until: number) {
    super(`${name} is busy and asks to wait ${roughDuration(Math.ceil((until - Date.now()) / 1000))}`);
    this.until = until;
  }
}

const TOO_MANY_REQUESTS = 429;
const PROXY_AUTHENTICATION_REQUIRED = 407;
/** Node gives each of a name's addresses 250 ms, less than a round trip on a bad link. */
const CONNECT_OPTIONS = { autoSelectFamilyAttemptTimeout: 1500 };
const WAIT_SECONDS = { least: 1, usual: 60, most: 86_400 };
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'it hung up',
  EPROTO: 'no secure connection',
  ENOTFOUND: 'no such host',
  EAI_AGAIN: 'its name could not be looked up',
  ENETUNREACH: 'no network',
  EHOSTUNREACH: 'no route to it',
  ETIMEDOUT: 'no answer',
};

/** The address that a setting gives, ready to have relative paths resolved against it. */
export function serviceAddress(text: string, setting: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error(`${setting} must be an address that starts with http:// or https://`);
  if (url.username || url.password) throw new Error(`${setting} cannot hold a user name or password`);
  return new URL(url.origin + url.pathname.replace(/\/*$/, '/'));
}

/** `Retry-After` holds seconds or a date. The rate headers also come with a reply that is good. */
function secondsToWait({ status, headers }: WebReply): number | undefined {
  const isSpent = status === TOO_MANY_REQUESTS || headers['x-ratelimit-remaining'] === '0';
  const asked =
    (status >= 400 ? headers['retry-after'] : undefined) ??
    (isSpent ? headers['x-ratelimit-reset-in']?.toString() : undefined);
  if (asked === undefined) return status === TOO_MANY_REQUESTS ? WAIT_SECONDS.usual : undefined;
  const seconds = /^[\d.]+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  if (Number.isNaN(seconds)) return WAIT_SECONDS.usual;
  return Math.min(WAIT_SECONDS.most, Math.max(WAIT_SECONDS.least, seconds));
}

/** Undefined if it is longer than `most`. */
async function bodyOf(response: IncomingMessage, most: number): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > most) return undefined;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? (code.startsWith('ERR_SSL') ? 'no secure connection' : clean(message || code));
}

/** Not `fetch`, which takes ten megabytes, and once aborted keeps the process alive until it has connected. */
async function open(
  url: URL,
  { body, ...options }: WebRequest,
  proxy: ProxySetting | undefined,
): Promise<IncomingMessage> {
  const { request } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const headers = { ...options.headers, 'User-Agent': `${manifest.name} ${manifest.version}` };
  // Aborting a request does not close a connection that its agent is still making, so the agent gets the signal too.
  const connecting = { ...CONNECT_OPTIONS, signal: options.signal };
  const route = proxy
    ? (await import('./proxy-agent.ts')).throughProxy(url, proxy.address, connecting)
    : { agent: false, ...CONNECT_OPTIONS };
  return new Promise((resolve, reject) => {
    // A proxy's refusal must not pass for the reply of the service.
    const refuse = (status: number): void => reject(new Error(`the proxy answered HTTP ${status}`));
    request(url, { ...options, ...route, headers }, (response) => {
      if (proxy && response.statusCode === PROXY_AUTHENTICATION_REQUIRED) refuse(response.statusCode);
      else resolve(response);
    })
      .on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
        if (statusCode !== 200) refuse(statusCode);
      })
      .on('error', reject)
      .end(body);
  });
}

/** Asks one web service politely: a request at a time, spaced, and not while it has asked for a pause. */
export class WebService {
  readonly #name: string;
  readonly #limits: WebLimits;
  readonly #requests = new SerialQueue();
  #lastEnded = Number.NEGATIVE_INFINITY;
  #busyUntil = 0;

  /** `name` is what errors call it. */
  constructor(name: string, limits: WebLimits) {
    this.#name = name;
    this.#limits = limits;
  }

  /** Gives a reply of any status, unless it asks for a pause. Redirects are not followed. */
  request(url: URL, request: WebRequest = {}): Promise<WebReply> {
    return this.#requests.run(() => this.#inTurn(url, request));
  }

  /** The error for a reply whose status the caller has no use for. */
  refusal({ status }: WebReply): Error {
    const what = status >= 500 ? 'has a fault' : status >= 400 ? 'refused the request' : 'is not at this url';
    return new Error(`${this.#name} ${what} (HTTP ${status})`);
  }

  async #inTurn(url: URL, request: WebRequest): Promise<WebReply> {
    const { signal } = request;
    if (Date.now() < this.#busyUntil) throw new BusyError(this.#name, this.#busyUntil);
    const rest = this.#lastEnded + this.#limits.gapMs - performance.now();
    if (rest > 0) await sleep(rest, undefined, { signal });
    signal?.throwIfAborted();
    const reply = await this.#send(url, request).finally(() => {
      this.#lastEnded = performance.now();
    });
    const seconds = secondsToWait(reply);
    if (seconds === undefined) return reply;
    this.#busyUntil = Date.now() + 1000 * seconds;
    const isPutOff =
      reply.status === TOO_MANY_REQUESTS || (reply.status >= 400 && 'retry-after' in reply.headers);
    if (!isPutOff) return reply;
    throw new BusyError(this.#name, this.#busyUntil);
  }

  async #send(url: URL, { signal, ...request }: WebRequest): Promise<WebReply> {
    const { timeoutMs, mostMebibytes } = this.#limits;
    const proxy = proxyFor(url, process.env);
    const through = proxy ? ` through ${proxy.variable}` : '';
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const timer = setTimeout(end, timeoutMs);
    signal?.addEventListener('abort', end);
    try {
      const response = await open(url, { ...request, signal: ending.signal }, proxy);
      const body = await bodyOf(response, mostMebibytes * 2 ** 20);
      if (body !== undefined)
        return {
          status: response.statusCode ?? 0,
          headers: response.headers,
          json: parseJson(body, v.unknown()),
        };
    } catch (error) {
      signal?.throwIfAborted();
      if (ending.signal.aborted)
        throw new Error(`${this.#name} did not answer${through} within ${timeoutMs / 1000} s`);
      throw new Error(`Cannot reach ${this.#name}${through}: ${causeOf(error)}`);
    } finally {
      clearTimeout(timer);
      end();
      signal?.removeEventListener('abort', end);
    }
    throw new Error(`The reply of ${this.#name} is larger than ${mostMebibytes} MiB`);
  }
}
