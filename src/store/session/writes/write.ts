import type { WriteResult } from '../../model/write-result.ts';

export type Direction = 'do' | 'undo' | 'redo';

export interface WriteOptions {
  readonly direction: Direction;
  /** The user has accepted what cannot be kept or undone. */
  readonly force: boolean;
}

export interface Attempt {
  /** Never rejects. */
  readonly result: Promise<WriteResult>;
  /** Takes back whatever part of this attempt gets done. It may be started before `result` is known. */
  readonly inverse: Write;
  /** Its effect is on screen already, ahead of the server. */
  readonly shown: boolean;
  /** It cannot be sent before a long reading has ended. */
  readonly held?: boolean;
}

/**
 * Starts a change to what the server holds. It says what should hold afterwards, so starting it again after
 * a lost reply does no harm.
 */
export type Write = (options: WriteOptions) => Attempt;
