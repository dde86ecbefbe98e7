import type { Runner } from '../client/runner.ts';

/** What a task of several requests, such as fetching a cover, needs from the client. */
export interface TaskContext {
  readonly mpd: Runner;
  readonly signal: AbortSignal | undefined;
  /** Connects if need be, to learn the version. */
  atLeast(version: string): Promise<boolean>;
}
