import * as v from 'valibot';
import { serviceAddress, type WebLimits, type WebReply, WebService } from '../../system/http/web-service.ts';
import type { Submission, TrackMetadata } from './submission.ts';

export interface Account {
  readonly token?: string | undefined;
  readonly url: string;
}

/** A problem that the user must mend, in the config or in the account, so no timer tries again. */
export class AccountError extends Error {}

/** The server's answer to one listen. `failed` leaves open whether the listen or the server is at fault. */
export type Outcome =
  { readonly type: 'taken' | 'refused' } | { readonly type: 'failed'; readonly error: Error };

const LIMITS: WebLimits = { gapMs: 0, timeoutMs: 20_000, mostMebibytes: 1 };
const UNAUTHORIZED = 401;
const CONFLICT = 409;
/**
 * Statuses that one listen can cause, but that can also meet every listen. Maloja answers 409 to a second listen
 * in the same second and 500 to "Unknown Artist", while multi-scrobbler answers 409 to a wrong token.
 */
const AMBIGUOUS_STATUSES = [400, 403, CONFLICT, 413, 422, 500];

/** The status is not enough: a network's login page answers 200, and so does Maloja on a wrong path. */
const Accepted = v.object({ status: v.literal('ok') });
/** The API's own refusal of a listen, unlike the 400 of a web server in front of it. */
const Invalid = v.object({ code: v.literal(400), error: v.string() });
const Explained = v.object({ error: v.string() });

/** ListenBrainz answers 401 for three causes, and only its text tells them apart. */
function causeOfUnauthorized({ json }: WebReply): string {
  const text = v.is(Explained, json) ? json.error : '';
  if (/\be-?mail\b/i.test(text))
    return 'ListenBrainz takes no listens until your MetaBrainz account has a verified e-mail address';
  if (/\bpaused\b/i.test(text)) return 'ListenBrainz has paused your account; see metabrainz.org/contact';
  return 'ListenBrainz does not accept the token';
}

function endpointAt(url: string): URL {
  try {
    const address = serviceAddress(url, '[listenbrainz] url');
    // Compatible servers often give their address with the version on it.
    return new URL(address.pathname.endsWith('/1/') ? 'submit-listens' : '1/submit-listens', address);
  } catch (error) {
    throw new AccountError((error as Error).message);
  }
}

/** No error repeats what the server says, which could hold the token. */
export class ListenBrainz {
  readonly #account: Account;
  readonly #signal: AbortSignal;
  readonly #service = new WebService('ListenBrainz', LIMITS);

  constructor(account: Account, signal: AbortSignal) {
    this.#account = account;
    this.#signal = signal;
  }

  /**
   * Throws if the trouble cannot be this listen's. There is no batch form, because Maloja stops in the middle of a
   * batch and may still answer 200.
   */
  submit(listen: Submission): Promise<Outcome> {
    return this.#post('single', listen);
  }

  async announce(track_metadata: TrackMetadata): Promise<void> {
    const outcome = await this.#post('playing_now', { track_metadata });
    if (outcome.type === 'failed') throw outcome.error;
  }

  async #post(listen_type: string, listen: object): Promise<Outcome> {
    const token = this.#account.token?.trim() ?? '';
    // The error of a header that cannot be made would quote it.
    if (!/^[!-~]+$/.test(token))
      throw new AccountError('[listenbrainz] token has a character that no token has; copy it again');
    const reply = await this.#service.request(endpointAt(this.#account.url), {
      method: 'POST',
      headers: { Authorization: `Token ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify({ listen_type, payload: [listen] }),
      signal: this.#signal,
    });
    if (reply.status === UNAUTHORIZED) throw new AccountError(causeOfUnauthorized(reply));
    if (reply.status < 300 && v.is(Accepted, reply.json)) return { type: 'taken' };
    if (reply.status === 400 && v.is(Invalid, reply.json)) return { type: 'refused' };
    const error = this.#errorFor(reply);
    if (AMBIGUOUS_STATUSES.includes(reply.status)) return { type: 'failed', error };
    throw error;
  }

  #errorFor(reply: WebReply): Error {
    const { status, json } = reply;
    if (status < 300 || status === 404 || status === 405 || (status === 400 && json === undefined))
      return new Error(`The reply is not one of ListenBrainz (HTTP ${status}); check [listenbrainz] url`);
    const error = this.#service.refusal(reply);
    if (status !== CONFLICT) return error;
    return new Error(`${error.message}; if no listen arrives, check [listenbrainz] token`);
  }
}
