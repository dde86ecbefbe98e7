import { digits, sentence } from '../text/wording.ts';

interface Setback {
  /** What was not done, and why. */
  readonly reason: string;
  /** What going on would lose for good. The write does so if it is started again with `force`. */
  readonly losses?: readonly string[];
  /** The step keeps what this undo or redo could not do, and stays in the way of the steps beyond it. */
  readonly kept?: { readonly way: 'undo' | 'redo'; readonly wasStuck: boolean };
}

export interface PartlyDone extends Setback {
  readonly status: 'partly';
  /** The label still holds, and the reason is a remark after it. */
  readonly aside?: true;
  /** The write has not failed: all that it lacks was accepted with `force`, or the reason is only a warning. */
  readonly accepted?: true;
  /** Nothing at all was changed. */
  readonly isEmpty?: boolean;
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

/** Whether it got to its end, though perhaps without some songs. */
export function isFinished(result: WriteResult): boolean {
  return result.status === 'done' || (result.status === 'partly' && !result.unfinished && !result.kept);
}

/** Whether it did all that the user can have expected. */
export function isSuccess(result: WriteResult): boolean {
  return result.status === 'done' || (result.status === 'partly' && result.accepted === true);
}

/** A write that has been started. It is no promise, so returning it does not wait for the server. */
export interface RunningWrite {
  /** What to say if all of it gets done: "Cut 3 songs". */
  readonly claim: string;
  /** Its effect is in the state already, ahead of the server. */
  readonly shown: boolean;
  readonly result: Promise<WriteResult>;
}

/** The words for a write that has ended. */
export function describeResult(claim: string, result: WriteResult): string {
  if (result.status === 'done') return claim;
  const { kept } = result;
  // The footer cuts a long message, so by now the way out comes first.
  if (kept?.wasStuck) return `${sentence(kept.way)} is stuck (:give-up skips it): ${result.reason}`;
  const reason = kept ? `${result.reason} · ${kept.way} tries again (:give-up skips it)` : result.reason;
  if (result.status === 'partly' && result.isEmpty) return `Nothing changed: ${reason}`;
  if (result.status === 'partly')
    return result.aside && !kept ? `${claim} · ${reason}` : `Partly done: ${reason}`;
  // The break may be noticed long after the key, so the edit is named.
  return result.status === 'doubt' ? `Perhaps not done: ${reason} (${claim})` : `Not done: ${reason}`;
}

/** Something that has been shown as done, and that the server has yet to confirm. */
export interface Unconfirmed {
  readonly claim: string;
  readonly confirmed: Promise<void>;
}

/** What an action gives back: nothing to say, what it did, or what it has set going. It throws to refuse. */
// biome-ignore lint/suspicious/noConfusingVoidType: actions return what void functions return.
export type Reply = void | string | Unconfirmed | RunningWrite;

/** No promise, if the action has got that far by the time it returns. */
export type Done = Reply | Promise<Reply>;
