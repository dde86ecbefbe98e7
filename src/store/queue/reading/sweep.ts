import type { Entry } from '../../../model/entry.ts';
import { PageSizer } from '../../session/page-sizer.ts';
import type { Mirror, Window } from '../mirror.ts';

const FEWEST_SONGS = 20;
/** Small enough that decoding it does not hold up a key. */
const NEARBY_PAGE = 100;
/** A larger page is asked for only to fill a wait: one more share for each of these, up to a limit. */
const WAIT_PER_SHARE_MS = 5;
const MOST_SHARES = 16;

/** The most to ask for at once, where `share` items can be decoded between two keys. */
export function largestPage(share: number): (waitMs: number) => number {
  return (waitMs) => share * Math.min(Math.max(1, Math.floor(waitMs / WAIT_PER_SHARE_MS)), MOST_SHARES);
}

export interface Filling {
  needs(entry: Entry): boolean;
  /** False if that taught us nothing. */
  fill(window: Window): Promise<boolean>;
  onProgress(done: number, total: number): void;
}

/** Goes through the mirror once, fetching the entries that need it. False if that taught us nothing. */
export async function sweep(mirror: Mirror, { needs, fill, onProgress }: Filling): Promise<boolean> {
  const sizer = new PageSizer(FEWEST_SONGS, largestPage(NEARBY_PAGE));
  let learned = false;
  for (let start = 0; start < mirror.rows.length; start++) {
    if (!needs(mirror.rows[start] as Entry)) continue;
    const end = start + mirror.rows.slice(start, start + sizer.size).findLastIndex(needs) + 1;
    learned = (await sizer.timed(fill({ start, end }))) || learned;
    onProgress(end, mirror.rows.length);
    start = end - 1;
  }
  return learned;
}
