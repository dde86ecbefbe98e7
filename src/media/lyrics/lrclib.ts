import { type FoundLyrics, parseLyrics } from '../../formats/lyrics/lyrics.ts';
import { serviceAddress, type WebLimits, WebService } from '../../system/http/web-service.ts';
import { lastResult } from '../../system/memoize.ts';
import { fold } from '../../text/fold.ts';
import {
  type Answer,
  cacheAnswer,
  cachedAnswer,
  type FetchSettings,
  lyricsOf,
  MAX_QUERY_SECONDS,
  type Question,
} from './fetched.ts';

type Fields = Readonly<Record<string, unknown>>;

const LIMITS: WebLimits = { gapMs: 500, timeoutMs: 15_000, mostMebibytes: 2 };
const LONGEST_TEXT = 100_000;
const LEEWAY_SECONDS = 2;
const NOT_UNDERSTOOD = 'The reply is not one of LRCLIB; check [lyrics] url';

function isRecord(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && ('plainLyrics' in value || 'syncedLyrics' in value);
}

/** Synced lyrics beat plain ones, and those beat the word that there are none. */
function bestOf(records: readonly Fields[]): Answer | undefined {
  const text = ['syncedLyrics', 'plainLyrics']
    .flatMap((field) => records.map((record) => record[field]))
    .flatMap((each) => (typeof each === 'string' ? each.slice(0, LONGEST_TEXT) : []))
    .find((each) => parseLyrics(each).length > 0);
  if (text) return { text };
  return records.some(({ instrumental }) => instrumental === true) ? { isInstrumental: true } : undefined;
}

function wordsOf(name: unknown): string {
  const text = typeof name === 'string' ? fold(name) : '';
  const words = text.replaceAll("'", '').match(/[\p{L}\p{M}\p{N}]+/gu);
  return ` ${words?.join(' ') ?? text} `;
}

function hasLength(record: Fields, duration: number | undefined): boolean {
  return duration === undefined || Math.abs(Number(record.duration) - duration) <= LEEWAY_SECONDS;
}

/** A search also finds other songs, other artists' versions, and other lengths. */
function answers(record: Fields, { artist, title, duration }: Question): boolean {
  const [ours, theirs] = [wordsOf(artist), wordsOf(record.artistName)];
  return (
    wordsOf(record.trackName) === wordsOf(title) &&
    (theirs.includes(ours) || ours.includes(theirs)) &&
    hasLength(record, duration)
  );
}

export class Lrclib {
  readonly #address: URL;
  readonly #service: WebService;

  constructor(url: string, limits = LIMITS) {
    this.#address = serviceAddress(url, '[lyrics] url');
    this.#service = new WebService('LRCLIB', limits);
  }

  /** By all that is known, then without the album, then by a search. Throws unless LRCLIB has answered. */
  async ask(question: Question, signal?: AbortSignal): Promise<Answer> {
    const { artist, title, album, duration } = question;
    const names = { track_name: title, artist_name: artist };
    const timed = duration && duration <= MAX_QUERY_SECONDS ? { ...names, duration: `${duration}` } : names;
    for (const query of album ? [{ ...timed, album_name: album }, timed] : [timed]) {
      const reply = await this.#service.request(this.#urlOf('get', query), { signal });
      if (reply.status === 404) continue;
      if (reply.status !== 200) throw this.#service.refusal(reply);
      if (!isRecord(reply.json)) throw new Error(NOT_UNDERSTOOD);
      // Asked without a length, LRCLIB gives a version of any length.
      if (!('duration' in query) && !hasLength(reply.json, duration)) continue;
      const answer = bestOf([reply.json]);
      if (answer) return answer;
    }
    const reply = await this.#service.request(this.#urlOf('search', names), { signal });
    if (reply.status !== 200 && reply.status !== 404) throw this.#service.refusal(reply);
    if (!Array.isArray(reply.json)) throw new Error(NOT_UNDERSTOOD);
    return bestOf(reply.json.filter(isRecord).filter((record) => answers(record, question))) ?? {};
  }

  #urlOf(route: string, query: Record<string, string>): URL {
    return new URL(`api/${route}?${new URLSearchParams(query)}`, this.#address);
  }
}

/** The pace, and any pause that was asked for, outlast a switch to another MPD. */
const lrclibAt = lastResult((url: string) => new Lrclib(url));

/** Asks, whatever the cache holds, and notes the answer there. Lyrics that it holds outlive a later miss. */
export async function fetchLyrics(
  settings: FetchSettings,
  question: Question,
  signal?: AbortSignal,
): Promise<FoundLyrics> {
  const fresh = await lrclibAt(settings.url).ask(question, signal);
  const answer =
    fresh.text || fresh.isInstrumental ? fresh : ((await cachedAnswer(settings, question)) ?? fresh);
  // A cache that cannot be written costs only another request.
  await cacheAnswer(settings, question, answer).catch(() => undefined);
  return lyricsOf(answer);
}
