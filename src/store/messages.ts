import { AckCode, MpdError, MpdServerError } from '../mpd/index.ts';
import type { State, Store, Warning } from './state.ts';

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

export function warn(store: Store, text: string, details: Omit<Warning, 'text' | 'tone' | 'at'>): void {
  const warning: Warning = { ...details, text, tone: 'error', at: performance.now() };
  store.setState(({ warnings }) => ({
    warnings: [...warnings, warning],
    message: warning.quiet ? undefined : warning,
  }));
}

export function withdrawWarnings(store: Store, about: unknown): void {
  const { warnings } = store.getState();
  if (warnings.some((warning) => warning.about === about))
    store.setState({ warnings: warnings.filter((warning) => warning.about !== about) });
}

/** The warning to show above a message that has taken its place: one in doubt first. */
export function displacedWarning({ warnings, message }: State): Warning | undefined {
  const displaced = warnings.filter(({ text, quiet }) => !quiet && text !== message?.text);
  return displaced.find(({ inDoubt }) => inDoubt) ?? displaced.at(-1);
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

/** A doubt arises seconds after its key, when the user may be looking elsewhere. */
const DOUBT_READING_TIME_MS = 5000;

/** Only a key shows that someone is there to have read them. */
export function dismissReadWarnings(store: Store): void {
  const { warnings, link } = store.getState();
  const isUnread = ({ at, inDoubt, quiet }: Warning): boolean =>
    quiet ||
    (inDoubt && link.phase !== 'up') ||
    performance.now() - at < (inDoubt ? DOUBT_READING_TIME_MS : READING_TIME_MS);
  if (!warnings.every(isUnread)) store.setState({ warnings: warnings.filter(isUnread) });
}
