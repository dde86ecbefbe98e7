import type { MpdClient } from '../mpd/index.ts';
import { AckCode, MpdConnectionError, MpdError, MpdServerError } from '../mpd/index.ts';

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

/** MPD drops the side connection whose reply outgrows its buffer; the main one stays up. */
export function isOverflow(error: unknown, client: Pick<MpdClient, 'state'>): boolean {
  return error instanceof MpdConnectionError && client.state === 'connected';
}

/** The password lacks a right. MPD gives the same code for a file that it may not read. */
export function lacksRight(error: unknown): error is MpdServerError {
  return isAck(error, AckCode.Permission) && error.message.includes('permission for');
}

/** A server gives no reason for hanging up, so the setting that may be behind it is named. */
export function suspecting(setting: string, error: unknown): unknown {
  if (!(error instanceof MpdConnectionError)) return error;
  return new MpdConnectionError(`${setting} may be too low. ${error.message}`);
}

/** For a request whose refusal only means that there is nothing to have. */
export function unlessRefused<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error) => (error instanceof MpdServerError ? undefined : Promise.reject(error)));
}
