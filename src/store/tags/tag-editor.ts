import type { Backend } from '../../backend/backend.ts';
import { type Reading, Run } from '../../backend/tag-files/run.ts';
import type { SongItem } from '../../model/items.ts';
import { type FileEdit, reversed } from '../../model/tags/edit.ts';
import type { Skipped } from '../../model/tags/skip.ts';
import { isFinished, type WriteResult } from '../../model/write-result.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { StoreOf } from '../session/slice.ts';
import { failed, makeWrite, type Write, type WriteOptions } from '../session/writes/write.ts';
import { resultOf } from './outcome.ts';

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
