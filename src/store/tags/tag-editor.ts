import type { Backend } from '../../backend/backend.ts';
import { explain, isLinkError } from '../../backend/errors.ts';
import type { Writing } from '../../backend/tag-files/run.ts';
import { type Reading, Run } from '../../backend/tag-files/run.ts';
import type { SongItem } from '../../model/items.ts';
import { isSameSong } from '../../model/song-identity.ts';
import { type FileEdit, identityAcross, reversed } from '../../model/tags/edit.ts';
import { describeSkipped, type Skipped } from '../../model/tags/skip.ts';
import { DONE, type WriteResult } from '../../model/write-result.ts';
import { SerialQueue } from '../../system/serial-queue.ts';
import { count, digits } from '../../text/wording.ts';
import type { Catalogue } from '../catalogue/catalogue.ts';
import type { ProgressSlice } from '../session/progress.ts';
import type { ServerIdentity } from '../session/server-identity.ts';
import type { StoreOf } from '../session/slice.ts';
import {
  type Application,
  type Direction,
  failed,
  type Outcome,
  type TagsOperation,
} from '../session/writes/operation.ts';

export interface TagEditorOptions {
  readonly store: StoreOf<ProgressSlice>;
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly server: ServerIdentity;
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
  async plan(edits: readonly FileEdit[], passedOver: readonly Skipped[]): Promise<TagsOperation> {
    const now = await this.#options.catalogue.identitiesAt(edits.map(({ file }) => file));
    const songs = edits.map((edit) => identityAcross(now.get(edit.file) ?? { file: edit.file }, edit));
    return { kind: 'tags', edits, songs, passedOver };
  }

  /** Ends the run under way, and those that wait. Files that are done stay done. */
  readonly stop = (): void => {
    this.#stopper.abort(new Error('Stopped'));
    this.#stopper = new AbortController();
  };

  apply(
    { edits, songs, passedOver = [] }: TagsOperation,
    { direction, way, wants, logged }: Application,
  ): Promise<Outcome> {
    const wanted = [...edits.entries()].filter(([index]) => wants(index));
    const write = async (run: Run): Promise<Outcome> => {
      const now =
        direction === 'do'
          ? undefined
          : await this.#options.catalogue.identitiesAt(wanted.map(([, { file }]) => file));
      const isReplaced = ([index, { file }]: [number, FileEdit]): boolean => {
        const [then, found] = [songs[index], now?.get(file)];
        return then !== undefined && found !== undefined && !isSameSong(then, found);
      };
      await logged();
      const writing = await run.write(
        wanted
          .filter((item) => !isReplaced(item))
          .map(([, edit]) => (way === 'undo' ? reversed(edit) : edit)),
      );
      writing.skips.push(
        ...wanted
          .filter(isReplaced)
          .map(([, { file }]) => ({ file, reason: 'the file is now another song' })),
      );
      // The server is recognised by the times of some songs, which may just have changed.
      await this.#options.server.refresh().catch(() => undefined);
      const result = resultOf(writing, wanted.length, passedOver, direction);
      const skippedFiles = new Set(writing.skips.map(({ file }) => file));
      const unreached = wanted.filter(([, { file }]) => skippedFiles.has(file)).map(([index]) => index);
      return writing.error === undefined ? { result, unreached } : { result };
    };
    return this.#run(write).catch((error) => ({ result: failed(error, 'nothing') }));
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
    ...(writing.notes ?? []),
  ];
  if (notes.length === 0) return DONE;
  const reason = notes.join(' · ');
  const areOnlyWarnings = notes.length === writing.notes?.length;
  if (applied.length === planned)
    return { status: 'partly', aside: true, reason, ...(areOnlyWarnings && { accepted: true }) };
  const mayGoOn = error !== undefined || writing.skips.some(({ mayPass }) => mayPass);
  if (applied.length === 0 && (direction === 'do' || (mayGoOn && left === 0)))
    return { status: 'refused', reason };
  if (applied.length === 0)
    return { status: 'partly', isEmpty: true, reason, ...(mayGoOn && { unfinished: true }) };
  const counted = `${digits(applied.length)} of ${count(planned, 'song')} · ${reason}`;
  return { status: 'partly', reason: counted, ...(mayGoOn && { unfinished: true }) };
}
