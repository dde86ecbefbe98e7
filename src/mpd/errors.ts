/** The codes in MPD's `ACK` lines. Branch on these: the wording of a message can mislead. */
export const AckCode = {
  Argument: 2,
  Password: 3,
  Permission: 4,
  Unknown: 5,
  NotFound: 50,
  QueueFull: 51,
  System: 52,
  UpdateBusy: 54,
  NotPlaying: 55,
  Exists: 56,
} as const;

export type MpdErrorKind = 'server' | 'connection' | 'timeout' | 'protocol' | 'argument';

export abstract class MpdError extends Error {
  abstract readonly kind: MpdErrorKind;
}

/** MPD refused a command. The connection is still good. */
export class MpdServerError extends MpdError {
  override readonly name = 'MpdServerError';
  readonly kind = 'server';
  readonly code: number;
  readonly command: string;
  /** Which command of a batch failed, from 0. Those before it stay applied; those after it never ran. */
  readonly index: number;
  /** The results of the commands before `index`. */
  readonly results: readonly unknown[];

  constructor(message: string, code: number, command: string, results: readonly unknown[] = []) {
    super(message);
    this.code = code;
    this.command = command;
    this.index = results.length;
    this.results = results;
  }
}

/** MPD could not be reached, or the connection broke. A command already sent may or may not have run. */
export class MpdConnectionError extends MpdError {
  override readonly name = 'MpdConnectionError';
  readonly kind = 'connection';
}

/** MPD stayed silent for too long. A command already sent may or may not have run. */
export class MpdTimeoutError extends MpdError {
  override readonly name = 'MpdTimeoutError';
  readonly kind = 'timeout';
}

/** The reply made no sense, or was over a limit. */
export class MpdProtocolError extends MpdError {
  override readonly name = 'MpdProtocolError';
  readonly kind = 'protocol';
}

/** The request was refused before anything was sent. */
export class MpdArgumentError extends MpdError {
  override readonly name = 'MpdArgumentError';
  readonly kind = 'argument';
}
