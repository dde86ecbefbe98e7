import { explain, isLinkError } from '../../../backend/errors.ts';
import type { Change } from '../../../model/change.ts';
import type { Entry } from '../../../model/entry.ts';
import type { FileEdit } from '../../../model/tags/edit.ts';
import type { Reach } from '../../../model/write-result.ts';
import { DONE, isFinished, isSuccess, LossError, type WriteResult } from '../../../model/write-result.ts';

export type Direction = 'do' | 'undo' | 'redo';

interface ListIntent {
  readonly changes: readonly Change[];
  /** What the list holds now. */
  readonly rows: readonly Entry[];
}

/** The query of a smart playlist before and after. Without one, there is no such playlist. */
export interface QueryEdit {
  readonly name: string;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

/** What a write does to one thing. `store/journal` keeps these. */
export type Intent =
  | ({ readonly kind: 'queue'; readonly areAllKnown: boolean } & ListIntent)
  | ({ readonly kind: 'playlist'; readonly name: string; readonly whole: Whole | undefined } & ListIntent)
  | { readonly kind: 'rename'; readonly from: string; readonly to: string }
  | { readonly kind: 'smart'; readonly edits: readonly QueryEdit[] }
  | { readonly kind: 'tags'; readonly edits: readonly FileEdit[] }
  | { readonly kind: 'ratings'; readonly stickers: ReadonlyMap<string, string | undefined> };

/** `make`: a playlist, if there is none. `make-new`: only if there is none. `delete`: if the changes leave it empty. */
export type Whole = 'make' | 'make-new' | 'delete';

export interface WriteOptions {
  readonly direction: Direction;
  /** The user has accepted what cannot be kept or undone. */
  readonly force: boolean;
  /** For a long write to call, later than it starts: files its step first, so that undo outlasts a kill. */
  keepAhead?(): Promise<void> | undefined;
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
export interface Write {
  (options: WriteOptions): Attempt;
  /** The same as data, as far as is known now, from which another process can make it again. */
  intents(): readonly Intent[];
}

export function makeWrite(intents: Write['intents'], start: (options: WriteOptions) => Attempt): Write {
  return Object.assign(start, { intents });
}

export function failed(error: unknown, reach: Reach): WriteResult {
  const setback = { reason: explain(error), ...(error instanceof LossError && { losses: error.losses }) };
  if (reach !== 'nothing' && isLinkError(error)) return { status: 'doubt', ...setback };
  return reach === 'applied'
    ? { status: 'partly', unfinished: true, ...setback }
    : { status: 'refused', ...setback };
}

function combined(results: readonly WriteResult[]): WriteResult {
  const setbacks = results.filter((result) => result.status !== 'done');
  const losses = setbacks.flatMap((result) => result.losses ?? []);
  const worst =
    setbacks.find(({ status }) => status === 'doubt') ??
    setbacks.find((result) => !isFinished(result)) ??
    setbacks.find((result) => !isSuccess(result)) ??
    setbacks[0];
  if (!worst) return DONE;
  const asked = losses.length > 0 && worst.status !== 'doubt' ? { losses } : {};
  const isPartial = worst.status === 'refused' && results.some(({ status }) => status !== 'refused');
  return isPartial ? { ...worst, ...asked, status: 'partly', unfinished: true } : { ...worst, ...asked };
}

/** Several writes as one step. One that fails does not stop the others. */
export function allOf(writes: readonly Write[]): Write {
  const intents = (): Intent[] => writes.flatMap((write) => write.intents());
  return makeWrite(intents, (options) => {
    const attempts = writes.map((write) => write(options));
    return {
      result: Promise.all(attempts.map(({ result }) => result)).then(combined),
      inverse: allOf(attempts.map(({ inverse }) => inverse).reverse()),
      shown: attempts.every(({ shown }) => shown),
      held: attempts.some(({ held }) => held),
    };
  });
}
