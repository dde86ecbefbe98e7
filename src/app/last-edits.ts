import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../store/backend/backend.ts';
import { explain, isLinkError } from '../store/backend/errors.ts';
import type { Ui } from '../store/open-ui.ts';

const LONGEST_SILENCE_MS = 3000;
const LONGEST_WAIT_MS = 30_000;
const PROBE_EVERY_MS = 250;
const LAST_WORDS_MS = 1000;

async function givingUp({ mpd }: Backend, signal: AbortSignal): Promise<string> {
  const probe = mpd.with({ timeout: LONGEST_SILENCE_MS, signal });
  for (;;) {
    await delay(PROBE_EVERY_MS, undefined, { signal });
    const error = await probe.ping().catch((problem: unknown) => problem);
    if (!isLinkError(error)) continue;
    // Writes that the same break has ended get to say so themselves, which names them, and to be journalled.
    await delay(LAST_WORDS_MS, undefined, { signal });
    return explain(error);
  }
}

/** Waits for every write, while MPD answers. Gives the warnings that the user has had no time to read. */
export async function awaitLastEdits(
  { store, backend, writes, playback }: Pick<Ui, 'store' | 'backend' | 'writes' | 'playback'>,
  editsMade: Promise<void> | undefined,
): Promise<string[]> {
  const waiting = new AbortController();
  const { signal } = waiting;
  const sent = async (): Promise<undefined> => {
    await editsMade;
    await Promise.all([writes.settled(), playback.answered]);
  };
  const cause = await Promise.race([
    sent(),
    givingUp(backend, signal),
    delay(LONGEST_WAIT_MS, `MPD was still busy after ${LONGEST_WAIT_MS / 1000} s`, { signal }),
  ]);
  waiting.abort();
  const unread = store.getState().warnings.map(({ text }) => text);
  return [...new Set(unread), ...(cause ? [`The last edits were perhaps not done: ${cause}`] : [])];
}
