import { explain } from '../../backend/errors.ts';
import { type Change, entriesOf } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import { DONE, type Reach, skipped, type WriteResult } from '../../model/write-result.ts';
import { AckCode, MpdServerError } from '../../mpd/index.ts';
import { count, digits } from '../../text/wording.ts';
import { failed } from '../session/writes/operation.ts';

/** What can fail on a song that is in the queue all the same. */
export type Detail = 'priority' | 'range' | 'name' | 'playback';

export const NOT_IN_LIBRARY = 'not in the library';

/** Why MPD did not add a song, in words that follow "skipped 2". */
export function whySkipped(file: string, error: unknown): string {
  if (!(error instanceof MpdServerError)) return 'whose name cannot be sent';
  const outside = file.startsWith('/') || /^file:/i.test(file);
  if (outside && error.code === AckCode.Permission) return 'outside the library (access denied)';
  if (outside) return 'that MPD cannot read';
  return error.code === AckCode.NotFound ? NOT_IN_LIBRARY : `(${explain(error)})`;
}

function describe(detail: Detail, songs: number, justAdded: boolean): string {
  if (detail === 'playback') return 'playback is not where it should be';
  if (justAdded) return `added, but ${detail === 'priority' ? 'not up next' : `without the ${detail}`}`;
  return `the ${detail} of ${count(songs, 'song')} was not set`;
}

/** What a delivery has and has not got done, and the words for that. */
export class Ledger {
  readonly added = new Set<Entry>();
  /** Songs that MPD would not add: why in a note, and the refusal if there was one. */
  readonly skipped = new Map<Entry, { why: string; error?: unknown }>();
  /** Songs for which the queue had no room. */
  readonly overflow = new Set<Entry>();
  readonly #altered = new Set<Entry>();
  readonly #refused = new Map<Detail, Map<Entry, unknown>>();
  #rearranged = false;
  #reach: Reach = 'nothing';

  noteSending(): void {
    if (this.#reach === 'nothing') this.#reach = 'sent';
  }

  noteAdded(entry: Entry): void {
    this.#reach = 'applied';
    this.added.add(entry);
  }

  noteAltered(entry: Entry): void {
    this.#reach = 'applied';
    this.#altered.add(entry);
  }

  noteRearranged(): void {
    this.#reach = 'applied';
    this.#rearranged = true;
  }

  noteRefused(detail: Detail, entry: Entry, error: unknown): void {
    this.#refused.set(detail, (this.#refused.get(detail) ?? new Map()).set(entry, error));
  }

  /** What became of some of the changes, with `error` if the delivery ended in one. */
  resultOf(changes: readonly Change[], error?: unknown): WriteResult {
    if (error) return failed(error, this.#reach);
    if (this.skipped.size + this.overflow.size + this.#refused.size === 0) return DONE;
    const inserted = changes.flatMap((change) => (change.type === 'insert' ? entriesOf(change) : []));
    const direct = changes.some((change) => 'direct' in change);
    const concerned = new Set(changes.flatMap((change) => entriesOf(change)));
    const details = [...this.#refused].flatMap(([detail, errors]) => {
      const own = [...errors].filter(([entry]) => concerned.has(entry));
      const justAdded = direct && own.every(([entry]) => this.added.has(entry));
      return own[0] ? [{ text: describe(detail, own.length, justAdded), error: own[0][1] }] : [];
    });
    const skips = inserted.flatMap((entry) => this.skipped.get(entry) ?? []);
    const left = inserted.filter((entry) => this.overflow.has(entry)).length;
    const cause = details[0]?.error ?? skips.find((skip) => skip.why !== NOT_IN_LIBRARY)?.error;
    if (direct && cause && !changes.some((change) => this.#tookEffect(change)))
      return { status: 'refused', reason: explain(cause) };

    const fitted = `${digits(inserted.length - left - skips.length)} of ${count(inserted.length, 'song')} fitted`;
    const lacks = [
      ...(left > 0 ? [`${fitted}; raise max_playlist_length in mpd.conf`] : []),
      ...details.map((each) => `${each.text}. ${explain(each.error)}`),
    ];
    const counts = new Map<string, number>();
    for (const { why } of skips) counts.set(why, (counts.get(why) ?? 0) + 1);
    const notes = [...counts].map(([why, songs]) => skipped(songs, why).reason);
    if (lacks.length > 0) return { status: 'partly', reason: [...lacks, ...notes].join(' · ') };
    return notes.length > 0 ? { status: 'partly', reason: notes.join(' · '), aside: true } : DONE;
  }

  #tookEffect(change: Change): boolean {
    if (change.type === 'insert') return entriesOf(change).some((entry) => this.added.has(entry));
    if (change.type === 'set') return entriesOf(change).some((entry) => this.#altered.has(entry));
    return this.#rearranged;
  }
}
