import { digits } from '../../text/count.ts';
import { explain, isLinkError } from '../messages.ts';

export interface PartlyDone {
  readonly status: 'partly';
  /** What was not done, and why. */
  readonly reason: string;
  /** The label still holds, and the reason is a remark after it. */
  readonly aside?: true;
  /** An error stopped it, so another try may get further. */
  readonly unfinished?: true;
}

export interface Refused {
  readonly status: 'refused';
  readonly reason: string;
  /** What would be lost for good. The write goes ahead if the user accepts that. */
  readonly losses?: readonly string[];
}

/** How a write ended. `doubt`: a reply was lost, so all, some or none of it was done. */
export type WriteResult =
  { readonly status: 'done' } | PartlyDone | Refused | { readonly status: 'doubt'; readonly reason: string };

export const DONE: WriteResult = { status: 'done' };

export function skipped(songs: number, why = 'not in the library'): PartlyDone {
  return { status: 'partly', reason: `skipped ${digits(songs)} ${why}`, aside: true };
}

/** How far a write had got: a request that changes something has gone out, or has been carried out. */
export type Reach = 'nothing' | 'sent' | 'applied';

export function failed(error: unknown, reach: Reach): WriteResult {
  const reason = explain(error);
  if (reach !== 'nothing' && isLinkError(error)) return { status: 'doubt', reason };
  return reach === 'applied' ? { status: 'partly', reason, unfinished: true } : { status: 'refused', reason };
}
