import { serviceAddress, type WebLimits, WebService } from '../../system/http/web-service.ts';
import type { Submission, TrackMetadata } from './submission.ts';

export interface Account {
  readonly token?: string | undefined;
  readonly url: string;
}

/** Waiting will not mend it. */
export class AccountError extends Error {}

const LIMITS: WebLimits = { gapMs: 0, timeoutMs: 20_000, mostMebibytes: 1 };
const UNAUTHORIZED = 401;
/** Malformed, or too large. */
const BAD_LISTEN = [400, 413];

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

  /** False if one of them is bad, and so none was taken. */
  submit(listens: readonly Submission[]): Promise<boolean> {
    return this.#post(listens.length === 1 ? 'single' : 'import', listens);
  }

  async announce(track_metadata: TrackMetadata): Promise<void> {
    await this.#post('playing_now', [{ track_metadata }]);
  }

  async #post(listen_type: string, payload: readonly object[]): Promise<boolean> {
    const token = this.#account.token?.trim() ?? '';
    // The error of a header that cannot be made would quote it.
    if (!/^[!-~]+$/.test(token))
      throw new AccountError('[listenbrainz] token has a character that no token has; copy it again');
    const reply = await this.#service.request(endpointAt(this.#account.url), {
      method: 'POST',
      headers: { Authorization: `Token ${token}`, 'Content-Type': 'application/json' },
      body: JSON.stringify({ listen_type, payload }),
      signal: this.#signal,
    });
    if (reply.status === UNAUTHORIZED) throw new AccountError('ListenBrainz does not accept the token');
    if (BAD_LISTEN.includes(reply.status)) return false;
    if (reply.status >= 300) throw this.#service.refusal(reply);
    // A network's login page also answers 200.
    if (reply.json === undefined)
      throw new Error('The reply is not one of ListenBrainz; check [listenbrainz] url');
    return true;
  }
}
