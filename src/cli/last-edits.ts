import { setTimeout as delay } from 'node:timers/promises';
import { explain, isLinkError } from '../store/messages.ts';
import type { Session } from '../store/session.ts';

const LONGEST_SILENCE_MS = 3000;
const LONGEST_WAIT_MS = 30_000;
const PROBE_EVERY_MS = 250;

async function givingUp({ mpd }: Session, signal: AbortSignal): Promise<string> {
  const probe = mpd.with({ timeout: LONGEST_SILENCE_MS, signal });
  for (;;) {
    await delay(PROBE_EVERY_MS, undefined, { signal });
    const error = await probe.ping().catch((problem: unknown) => problem);
    if (isLinkError(error)) return explain(error);
  }
}

/** Waits for every write, while MPD answers. Gives the warnings that the user has had no time to read. */
export async function awaitLastEdits(
  session: Session,
  editsMade: Promise<void> | undefined,
): Promise<string[]> {
  const { store, writes, playback } = session;
  const waiting = new AbortController();
  const { signal } = waiting;
  const sent = async (): Promise<undefined> => {
    await editsMade;
    await Promise.all([writes.settled(), playback.answered]);
  };
  const cause = await Promise.race([
    sent(),
    givingUp(session, signal),
    delay(LONGEST_WAIT_MS, `MPD was still busy after ${LONGEST_WAIT_MS / 1000} s`, { signal }),
  ]);
  waiting.abort();
  const unread = store.getState().warnings.map(({ text }) => text);
  return [...new Set(unread), ...(cause ? [`The last edits were perhaps not done: ${cause}`] : [])];
}
