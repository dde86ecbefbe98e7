import { applyChanges, type Change, without } from '../../model/change.ts';
import { type Entry, UNKNOWN } from '../../model/entry.ts';
import { difference } from '../../model/plan.ts';
import { UNLOADED } from '../../model/track.ts';
import type { WriteResult } from '../../model/write-result.ts';

export interface Delivered {
  readonly result: WriteResult;
  /** The songs that MPD did not take. */
  readonly unadded: ReadonlySet<Entry>;
}

export interface WaitingEdit {
  readonly changes: readonly Change[];
  /** Nothing of the edit is sent before this resolves, and nothing at all if it rejects. */
  beforeSending?: (() => Promise<void>) | undefined;
  settle(delivered: Delivered): void;
}

function isUnread({ track }: Entry): boolean {
  return track === UNLOADED;
}

/** The edits that are on screen and have yet to be sent. They go out together, so one may cancel another. */
export class WaitingEdits {
  readonly #edits: WaitingEdit[] = [];

  get exist(): boolean {
    return this.#edits.length > 0;
  }

  get changes(): Change[] {
    return this.#edits.flatMap(({ changes }) => changes);
  }

  add(changes: readonly Change[], beforeSending: WaitingEdit['beforeSending']): Promise<Delivered> {
    return new Promise((settle) => this.#edits.push({ changes, beforeSending, settle }));
  }

  take(): WaitingEdit[] {
    return this.#edits.splice(0);
  }

  /** Whether they remove songs whose names are yet to be read. Undo could not bring those back. */
  loseUnread(rows: readonly Entry[]): boolean {
    const { changes } = this;
    const mayLose = changes.some((change) => change.type === 'remove' && change.entries.some(isUnread));
    return mayLose && without(rows, applyChanges(rows, changes)).some(isUnread);
  }

  /** Whether they take the id of a row that has none yet. */
  needMoreIds(rows: readonly Entry[]): boolean {
    const { removed, wanted } = difference(rows, applyChanges(rows, this.changes));
    return removed.includes(UNKNOWN) || wanted.includes(UNKNOWN);
  }
}
