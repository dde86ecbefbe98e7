import { clamp } from '../model/clamp.ts';
import type { Entry } from '../model/entry.ts';
import type { Mirror, Window } from './mirror.ts';

/** Small enough that decoding one does not hold up a key. */
const SONGS_PER_PAGE = 100;
/** Enough to keep a slow link busy, and far below MPD's output buffer. */
const MOST_PAGES_IN_FLIGHT = 16;
/** Pages that arrive together are decoded together, so more are asked for only to fill a wait. */
const WAIT_PER_PAGE_MS = 5;

/** The windows that cover the first stale entries of `rows` from a position on. */
function staleWindows(rows: readonly Entry[], from: number, most: number): Window[] {
  const windows: Window[] = [];
  for (let start = from; start < rows.length && windows.length < most; start++) {
    if (!rows[start]?.stale) continue;
    const end = start + rows.slice(start, start + SONGS_PER_PAGE).findLastIndex((entry) => entry.stale) + 1;
    windows.push({ start, end });
    start = end - 1;
  }
  return windows;
}

/**
 * Fetches tags for the mirror's stale entries until there are none, or until the queue has shifted so
 * that the positions miss them. The sync that follows any such shift starts it again.
 */
export async function fillMirror(
  mirror: Mirror,
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  let from = 0;
  let learned = false;
  let roundTrip: number | undefined;
  for (;;) {
    const pages = clamp(Math.floor((roundTrip ?? 0) / WAIT_PER_PAGE_MS), 1, MOST_PAGES_IN_FLIGHT);
    const windows = staleWindows(mirror.rows, from, pages);
    if (windows.length === 0 && !learned) return;
    const sent = performance.now();
    const results = await Promise.all(windows.map((window) => mirror.fill(window, false)));
    // The quickest round is the nearest to the link's own delay.
    if (windows.length > 0)
      roundTrip = Math.min(roundTrip ?? Number.POSITIVE_INFINITY, performance.now() - sent);
    from = windows.at(-1)?.end ?? 0;
    learned = windows.length > 0 && (learned || results.includes(true));
    if (windows.length > 0) onProgress(from, mirror.rows.length);
  }
}
