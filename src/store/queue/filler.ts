import type { Entry } from './entry.ts';
import type { Mirror, Window } from './mirror.ts';

/** Small enough that decoding one does not hold up a key. */
const SONGS_PER_PAGE = 200;
/** Enough to keep a slow link busy, and far below MPD's output buffer. */
const PAGES_IN_FLIGHT = 8;

/** The windows that cover the first stale entries of `rows` from a position on. */
function staleWindows(rows: readonly Entry[], from: number): Window[] {
  const windows: Window[] = [];
  for (let start = from; start < rows.length && windows.length < PAGES_IN_FLIGHT; start++) {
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
  for (;;) {
    const windows = staleWindows(mirror.rows, from);
    if (windows.length === 0 && !learned) return;
    const results = await Promise.all(windows.map((window) => mirror.fill(window, false)));
    from = windows.at(-1)?.end ?? 0;
    learned = windows.length > 0 && (learned || results.includes(true));
    if (windows.length > 0) onProgress(from, mirror.rows.length);
  }
}
