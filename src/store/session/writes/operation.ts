import { explain, isLinkError } from '../../../backend/errors.ts';
import type { ListEdit, Way } from '../../../model/list-edit/list-edit.ts';
import type { SongIdentity } from '../../../model/song-identity.ts';
import type { FileEdit } from '../../../model/tags/edit.ts';
import type { Skipped } from '../../../model/tags/skip.ts';
import {
  DONE,
  isFinished,
  isSuccess,
  LossError,
  type Reach,
  type WriteResult,
} from '../../../model/write-result.ts';

export type Direction = 'do' | Way;

/** All that is known of a queue that has not been read. */
export interface QueueEnd {
  readonly length: number;
  readonly lastFile?: string | undefined;
}

export interface QueueOperation {
  readonly kind: 'queue';
  readonly edit: ListEdit;
  /** Set while the edit adds folders whose songs have not been listed. Each stands in it as one row. */
  unlisted?: { readonly folders: readonly string[]; readonly end: QueueEnd } | undefined;
}

export interface PlaylistOperation {
  readonly kind: 'playlist';
  name: string;
  readonly edit: ListEdit;
  /** Whether there is a playlist of this name before the edit, and after it. */
  readonly exists: { before: boolean; after: boolean };
  /** How it was asked for. None of this is saved. */
  readonly asked?: {
    /** Its rows are on screen, and change at once. */
    readonly isShown?: boolean;
    /** The edit is refused if the name is taken. */
    readonly mustBeNew?: boolean;
    /** The new rows are those of the queue. */
    readonly isQueue?: boolean;
  };
}

export interface RenameOperation {
  readonly kind: 'rename';
  /** The name of a stored playlist. */
  before: string;
  after: string;
}

export interface SmartOperation {
  readonly kind: 'smart';
  /** The query of each smart playlist before and after. Without one, there is no such playlist. */
  readonly edits: readonly {
    readonly name: string;
    readonly from?: string | undefined;
    readonly to?: string | undefined;
  }[];
}

export interface StickersOperation {
  readonly kind: 'stickers';
  /** Null is no sticker. A step of release 0.2 lacks one of the two, until it is first applied. */
  readonly edits: {
    readonly song: SongIdentity;
    readonly name: string;
    before?: string | null;
    after?: string | null;
  }[];
}

export interface TagsOperation {
  readonly kind: 'tags';
  readonly edits: readonly FileEdit[];
  /** The song in each file, without what the edit changes. Steps of release 0.2 have none. */
  readonly songs: readonly SongIdentity[];
  /** Files that were asked for but could not be read, for the first result to name. They are not saved. */
  readonly passedOver?: readonly Skipped[];
}

/** A change to one thing, as data that holds the value before and the value after. */
export type Operation =
  QueueOperation | PlaylistOperation | RenameOperation | SmartOperation | StickersOperation | TagsOperation;

/** One try at an operation. Its items are numbered: the rows of a list's table, or the members of `edits`. */
export interface Application {
  readonly direction: Direction;
  /** Doing and redoing go the same way. */
  readonly way: Way;
  /** The user has accepted what cannot be kept or undone. */
  readonly force: boolean;
  /** The try before this one ended with no result, so any part of it may have been done. */
  readonly isCutOff: boolean;
  /** The process that was killed during that try, whose temporary files may still be there. */
  readonly abandonedBy: number | undefined;
  /** The try before this one went the same way, and did all but the items that `wants` names. */
  readonly isRetry: boolean;
  wants(item: number): boolean;
  /** Await this before the first change is sent. It rejects if the step cannot be saved and must not go ahead. */
  logged(): Promise<void>;
  /** Call this after adding to the operation, such as the ids that MPD gave, so that it is saved again. */
  amended(): void;
}

export interface Outcome {
  readonly result: WriteResult;
  /** The items that could not be reached, and that another try may reach. All others are settled. */
  readonly unreached?: readonly number[];
  /** What was done, where the plan could not know that. */
  readonly label?: string;
}

export interface Attempt {
  /** Never rejects. */
  readonly outcome: Promise<Outcome>;
  /** Its effect is on screen already, ahead of the server. */
  readonly shown: boolean;
  /** The change cannot be sent before a long reading has ended. */
  readonly held?: boolean;
}

/** The part of the session that applies one kind of operation, in every direction. */
export interface Applier<Own extends Operation> {
  /** Reads what an undo or a redo has to compare. Undefined if that is at hand. `isStale`: another tacet has been at work. */
  prepare?(operation: Own, way: Way, isStale: boolean): Promise<void> | undefined;
  /** Changes only what still has the expected value, so applying an operation twice does no harm. */
  apply(operation: Own, application: Application): Attempt;
}

export function failed(error: unknown, reach: Reach): WriteResult {
  const setback = { reason: explain(error), ...(error instanceof LossError && { losses: error.losses }) };
  if (reach !== 'nothing' && isLinkError(error)) return { status: 'doubt', ...setback };
  return reach === 'applied'
    ? { status: 'partly', unfinished: true, ...setback }
    : { status: 'refused', ...setback };
}

/** Adds a remark on what a write has left alone. One that has failed has more urgent things to say. */
export function withRemark(result: WriteResult, remark: string | false): WriteResult {
  if (!remark || !isFinished(result)) return result;
  if (result.status !== 'partly') return { status: 'partly', aside: true, reason: remark };
  const { accepted: _, ...setback } = result;
  return { ...setback, reason: `${result.reason} · ${remark}` };
}

/** The result of several operations as one. */
export function combined(results: readonly WriteResult[]): WriteResult {
  const setbacks = results.filter((result) => result.status !== 'done');
  const losses = setbacks.flatMap((result) => result.losses ?? []);
  const worst =
    setbacks.find(({ status }) => status === 'doubt') ??
    setbacks.find((result) => !isFinished(result)) ??
    setbacks.find((result) => !isSuccess(result)) ??
    setbacks[0];
  if (!worst) return DONE;
  if (worst.status === 'partly' && worst.isEmpty && results.length > 1) return { ...worst, isEmpty: false };
  const asked = losses.length > 0 && worst.status !== 'doubt' ? { losses } : {};
  const isPartial = worst.status === 'refused' && results.some(({ status }) => status !== 'refused');
  return isPartial ? { ...worst, ...asked, status: 'partly', unfinished: true } : { ...worst, ...asked };
}

/** For a write that has got to its end, and has left everything alone. */
export function withNoEffect(result: WriteResult): WriteResult {
  return result.status === 'partly' ? { ...result, isEmpty: true } : result;
}
