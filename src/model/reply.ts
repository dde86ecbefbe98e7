import type { RunningWrite } from './write-result.ts';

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
