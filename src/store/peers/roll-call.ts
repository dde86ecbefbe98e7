import { setTimeout as delay } from 'node:timers/promises';
import type { Backend } from '../../backend/backend.ts';
import { isLinkError, unlessRefused } from '../../backend/errors.ts';

const CALL = /^(awake\?|awake) (tacet:\S+)$/;
/** Counted in steps, so that a stall of our own is not blamed on the other. */
const PATIENCE = { steps: 30, stepMs: 100 };
const HOLDS_MS = 10_000;

/** A suspended process, or a laptop that sleeps, keeps its channels. So a tacet asks before it leaves a job to one. */
export class RollCall {
  readonly #backend: Backend;
  readonly #calls = new Map<string, { readonly at: number; readonly isAwake: Promise<boolean> }>();
  readonly #waiting = new Map<string, () => void>();
  #isListening = false;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** Answers from now on, on whichever channel it is asked. */
  listen(): void {
    if (this.#isListening) return;
    this.#isListening = true;
    this.#backend.client.on('channel', ({ channel, message }) => {
      const [, word, other = ''] = CALL.exec(message) ?? [];
      if (word === 'awake?') this.#backend.mpd.sendMessage(other, `awake ${channel}`).catch(() => undefined);
      if (word !== 'awake') return;
      const answered = this.#waiting.get(other);
      // One that answers late has woken up.
      if (answered) answered();
      else this.#calls.delete(other);
    });
  }

  /** Both are channels; the answer comes to `ours`. */
  isAwake(theirs: string, ours: string): Promise<boolean> {
    const now = performance.now();
    for (const [channel, { at }] of this.#calls) if (now - at > HOLDS_MS) this.#calls.delete(channel);
    const call = this.#calls.get(theirs) ?? { at: now, isAwake: this.#call(theirs, ours) };
    this.#calls.set(theirs, call);
    return call.isAwake;
  }

  async #call(theirs: string, ours: string): Promise<boolean> {
    const { mpd, client } = this.#backend;
    if (!client.supports('sendmessage')) return true;
    const answered = new Promise<true>((resolve) => this.#waiting.set(theirs, () => resolve(true)));
    try {
      // MPD refuses once that client has gone, or has too many messages unread.
      if (!(await unlessRefused(mpd.sendMessage(theirs, `awake? ${ours}`).then(() => true)))) return false;
      for (let step = 0; step < PATIENCE.steps; step++)
        if (await Promise.race([answered, delay(PATIENCE.stepMs, false, { ref: false })])) return true;
      return false;
    } catch (error) {
      // Without a connection, this tacet can do no job either.
      return isLinkError(error) || Promise.reject(error);
    } finally {
      this.#waiting.delete(theirs);
    }
  }
}
