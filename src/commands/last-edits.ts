import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../backend/backend.ts';
import { explain, isLinkError } from '../backend/errors.ts';
import type { Ui } from '../store/open-ui.ts';
import type { CommandResult } from './result.ts';
import type { Runner } from './runner.ts';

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

/** Work that can be stopped gets time to end in order, and to say how far it came. */
async function losingPatience(store: Ui['store'], signal: AbortSignal): Promise<string> {
  await delay(LONGEST_WAIT_MS, undefined, { signal });
  const stop = store.getState().progress?.stop;
  stop?.();
  if (stop) await delay(LONGEST_WAIT_MS, undefined, { signal });
  return `MPD was still busy after ${LONGEST_WAIT_MS / 1000} s`;
}

/** Waits for every command and write, while MPD answers. Gives the warnings that the user has had no time to read. */
export async function awaitLastEdits(
  { store, backend, writes, playback }: Pick<Ui, 'store' | 'backend' | 'writes' | 'playback'>,
  runner: Runner,
): Promise<string[]> {
  const waiting = new AbortController();
  const { signal } = waiting;
  // The footer would have shown these. A write that fails leaves a warning by itself.
  const failures: string[] = [];
  const note = ({ error, message }: CommandResult): void => {
    if (error !== undefined) failures.push(`${isLinkError(error) ? 'Perhaps not' : 'Not'} done: ${message}`);
  };
  const sent = async (): Promise<undefined> => {
    do {
      await Promise.all(runner.running.map((result) => result.then(note)));
      await Promise.all([writes.settled(), playback.answered]);
    } while (runner.running.length > 0);
  };
  const cause = await Promise.race([sent(), givingUp(backend, signal), losingPatience(store, signal)]);
  waiting.abort();
  if (runner.waiting) failures.push(`Not done: "${runner.waiting.name}" was still waiting for MPD`);
  if (cause) failures.push(`The last edits were perhaps not done: ${cause}`);
  const unread = store.getState().warnings.map(({ text }) => text);
  return [...new Set([...unread, ...failures])];
}
