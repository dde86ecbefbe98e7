import { digits } from '../../text/count.ts';
import { explain, isLinkError } from '../messages.ts';

interface Setback {
  /** What was not done, and why. */
  readonly reason: string;
  /** What going on would lose for good. The write does so if it is started again with `force`. */
  readonly losses?: readonly string[];
}

export interface PartlyDone extends Setback {
  readonly status: 'partly';
  /** The label still holds, and the reason is a remark after it. */
  readonly aside?: true;
  /** An error stopped it, so another try may get further. */
  readonly unfinished?: true;
}

/** How a write ended. `doubt`: a reply was lost, so all, some or none of it was done. */
export type WriteResult =
  { readonly status: 'done' } | PartlyDone | ({ readonly status: 'refused' | 'doubt' } & Setback);

export const DONE: WriteResult = { status: 'done' };

/** Thrown before a step that would lose something which undo cannot bring back. */
export class LossError extends Error {
  readonly losses: readonly string[];

  constructor(losses: readonly string[]) {
    super(losses.join('; '));
    this.losses = losses;
  }
}

export function skipped(songs: number, why = 'not in the library'): PartlyDone {
  return { status: 'partly', reason: `skipped ${digits(songs)} ${why}`, aside: true };
}

/** How far a write had got: a request that changes something has gone out, or has been carried out. */
export type Reach = 'nothing' | 'sent' | 'applied';

export function failed(error: unknown, reach: Reach): WriteResult {
  const setback = { reason: explain(error), ...(error instanceof LossError && { losses: error.losses }) };
  if (reach !== 'nothing' && isLinkError(error)) return { status: 'doubt', ...setback };
  return reach === 'applied'
    ? { status: 'partly', unfinished: true, ...setback }
    : { status: 'refused', ...setback };
}

/** Whether it got to its end, though perhaps without some songs. */
export function isFinished(result: WriteResult): boolean {
  return result.status === 'done' || (result.status === 'partly' && !result.unfinished);
}
