import { AckCode, MpdError, MpdServerError } from '../mpd/index.ts';
import type { State, Store } from './state.ts';

/** A mistake in what the user typed. The shell exits 2 for these. */
export class UsageError extends Error {}

export function say(store: Store, text: string): void {
  store.setState({ message: { text, tone: 'info', at: performance.now() } });
}

/** Says what an edit did; the hint names the key that undoes it. */
export function announce(store: Store, text: string, undoHint: boolean): void {
  store.setState({ message: { text, tone: 'info', at: performance.now(), undoHint } });
}

export function complain(store: Store, problem: unknown): void {
  store.setState({ message: { text: explain(problem), tone: 'error', at: performance.now() } });
}

const DOUBT = 'Perhaps not done';

/** Says that an edit failed, or that only its reply may have. */
export function complainOfEdit(store: Store, problem: unknown, inDoubt: boolean): void {
  complain(store, `${inDoubt ? DOUBT : 'Not done'}: ${explain(problem)}`);
}

export function isDoubt(message: State['message']): boolean {
  return message?.tone === 'error' && message.text.startsWith(DOUBT);
}

/** Whether a reply failed to arrive, so that its command may or may not have run. */
export function isLinkError(error: unknown): error is MpdError {
  return error instanceof MpdError && error.kind !== 'server' && error.kind !== 'argument';
}

export function isAck(error: unknown, code: number): error is MpdServerError {
  return error instanceof MpdServerError && error.code === code;
}

export function explain(problem: unknown): string {
  if (!(problem instanceof MpdServerError))
    return problem instanceof Error ? problem.message : String(problem);
  if (problem.code === 0 && problem.message === 'Not implemented')
    return `Mopidy has no "${problem.command}"`;
  if (problem.code === AckCode.NotPlaying) return 'Nothing is playing';
  if (problem.code === AckCode.Permission && problem.message.includes('permission')) {
    return `This password does not allow "${problem.command}"; try :password`;
  }
  return `MPD says: ${problem.message}`;
}

const READING_TIME_MS = 1500;

/** Messages leave on a later key or song, not on a timer: a resting player draws nothing. */
export function dismissReadMessage(store: Store): void {
  const { message } = store.getState();
  if (message && performance.now() - message.at > READING_TIME_MS) store.setState({ message: undefined });
}
