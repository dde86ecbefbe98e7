import type { Runner } from '../client/runner.ts';

/** What a task of several requests needs of the view that started it. */
export interface TaskContext {
  readonly mpd: Runner;
  readonly signal: AbortSignal | undefined;
  /** Connects if need be, to learn the version. */
  atLeast(version: string): Promise<boolean>;
}
