import type { Backend } from '../../backend/backend.ts';
import { explain, isLinkError } from '../../backend/errors.ts';
import type { Writing } from '../../backend/tag-files/run.ts';
import { type Reading, Run } from '../../backend/tag-files/run.ts';
import type { SongItem } from '../../model/items.ts';
import { type FileEdit, reversed } from '../../model/tags/edit.ts';
import { describeSkipped, type Skipped } from '../../model/tags/skip.ts';
import { DONE, isFinished, type WriteResult } from '../../model/write-result.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { count, digits } from '../../text/wording.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import type { Direction } from '../session/writes/write.ts';
import { failed, makeWrite, type Write, type WriteOptions } from '../session/writes/write.ts';

export interface TagEditorOptions {
  readonly store: StoreOf<ProgressSlice>;
  readonly backend: Backend;
}

/** Reads and changes the tags in the library's files, one run after another. */
export class TagEditor {
  readonly #options: TagEditorOptions;
  readonly #turns = new SerialQueue();
  #stopper = new AbortController();

  constructor(options: TagEditorOptions) {
    this.#options = options;
  }

  read(songs: readonly SongItem[]): Promise<Reading> {
    return this.#run((run) => run.read(songs));
  }

  /** `passedOver`: the files that were asked for but could not be read, for the first result to name. */
  writing(edits: readonly FileEdit[], passedOver: readonly Skipped[] = []): Write {
    return this.#writeOf(() => edits, passedOver);
  }

  /** Ends the run under way, and those that wait. Files that are done stay done. */
  readonly stop = (): void => {
    this.#stopper.abort(new Error('Stopped'));
    this.#stopper = new AbortController();
  };

  /** The edits are asked for when their turn comes, by when an earlier attempt has told what it did. */
  #writeOf(edits: () => readonly FileEdit[], passedOver: readonly Skipped[] = []): Write {
    return makeWrite(
      () => [{ kind: 'tags', edits: edits() }],
      ({ direction, keepAhead }: WriteOptions) => {
        let applied: readonly FileEdit[] | undefined;
        const write = async (run: Run): Promise<WriteResult> => {
          const planned = edits();
          await keepAhead?.();
          const writing = await run.write(planned);
          const result = resultOf(writing, planned.length, passedOver, direction);
          // Another try may do the rest, and this inverse then has to cover that too.
          if (isFinished(result)) applied = writing.applied;
          return result;
        };
        return {
          result: this.#run(write).catch((error) => failed(error, 'nothing')),
          inverse: this.#writeOf(() => (applied ?? edits()).map(reversed)),
          // Other edits need not wait for it.
          shown: true,
          held: true,
        };
      },
    );
  }

  #run<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const { backend, store } = this.#options;
    const { showProgress, endProgress } = store.getState();
    const { signal } = this.#stopper;
    return this.#turns.run(async () => {
      const run = await Run.open({
        backend,
        signal,
        showProgress: (label, done, total, canStop) =>
          showProgress(label, done, total, canStop ? this.stop : undefined),
      });
      return work(run).finally(endProgress);
    });
  }
}

function unseenNote({ files, error }: NonNullable<Writing['unseen']>): string {
  const cause = error
    ? `${isLinkError(error) ? 'no connection' : explain(error)}; :update reads them`
    : 'it may be reading another folder';
  return `MPD still has the old tags of ${count(files, 'song')} (${cause})`;
}

/** `passedOver`: the files that were skipped before there was anything to write. */
export function resultOf(
  writing: Writing,
  planned: number,
  passedOver: readonly Skipped[],
  direction: Direction,
): WriteResult {
  const { applied, left, error, unseen } = writing;
  const skips = [...writing.skips, ...(direction === 'do' ? passedOver : [])];
  const notes = [
    ...(error === undefined ? [] : [explain(error)]),
    ...(left > 0 ? [`left ${count(left, 'tag')} that something else has changed`] : []),
    ...(skips.length > 0 ? [describeSkipped(skips)] : []),
    ...(unseen ? [unseenNote(unseen)] : []),
  ];
  if (notes.length === 0) return DONE;
  const reason = notes.join(' · ');
  if (applied.length === planned) return { status: 'partly', aside: true, reason };
  const mayGoOn = error !== undefined || writing.skips.some(({ mayPass }) => mayPass);
  // An undo that can never be made must not stand in the way of earlier ones, as a refused one does.
  if (applied.length === 0 && (mayGoOn || direction === 'do')) return { status: 'refused', reason };
  const counted = `${digits(applied.length)} of ${count(planned, 'song')} · ${reason}`;
  return { status: 'partly', reason: counted, ...(mayGoOn && { unfinished: true }) };
}
