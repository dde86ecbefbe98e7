import { dirname } from 'node:path';
import type { SongItem } from '../../model/items.ts';
import { sameTags } from '../../model/library/cue.ts';
import type { FileEdit, TaggedFile } from '../../model/tags/edit.ts';
import { NOT_DESCRIBED, Skip, type Skipped, skipped } from '../../model/tags/skip.ts';
import type { Song } from '../../mpd/index.ts';
import type { Backend } from '../backend.ts';
import type { Target } from './file-work.ts';
import { CUE_TRACK, LibraryFiles, modifiedOf } from './library-files.ts';
import { copyPathBeside, removeCopy, replace, sweepCopies } from './replace.ts';
import { TagThread } from './thread.ts';

export interface RunOptions {
  readonly backend: Backend;
  readonly signal: AbortSignal;
  showProgress(label: string, done: number, total: number, canStop?: boolean): void;
}

export interface Reading {
  /** In the order asked for, each once. */
  readonly files: readonly TaggedFile[];
  readonly skips: readonly Skipped[];
}

export interface Writing {
  /** What the files now hold of the edits, whether or not this run had to write them. */
  readonly applied: FileEdit[];
  readonly skips: Skipped[];
  /** Tags that something else has changed. */
  left: number;
  /** What ended the run early. */
  error?: unknown;
  /** Files that MPD does not show as they now are, and what kept it from doing so. */
  unseen?: { readonly files: number; readonly error?: unknown };
}

/** The songs that MPD is asked about at once. */
const PAGE = 50;

/** One pass over some files. */
export class Run {
  readonly #options: RunOptions;
  readonly #library: LibraryFiles;
  readonly #thread = new TagThread();

  private constructor(options: RunOptions, library: LibraryFiles) {
    this.#options = options;
    this.#library = library;
  }

  static async open(options: RunOptions): Promise<Run> {
    return new Run(options, await LibraryFiles.open(options.backend));
  }

  async read(songs: readonly SongItem[]): Promise<Reading> {
    const byFile = new Map(songs.map((song) => [song.track.file, song]));
    const [found, skips]: [Map<string, TaggedFile>, Skipped[]] = [new Map(), []];
    await this.#visit('Reading tags', [...byFile.keys()], skips, async (target, whole) => {
      const { range, track } = byFile.get(target.file) as SongItem;
      // A loaded cue sheet gives rows that name the album's file.
      if (range && !sameTags(track, whole)) throw new Skip(CUE_TRACK);
      found.set(target.file, await this.#thread.read(target, this.#options.signal));
    });
    return { files: [...byFile.keys()].flatMap((file) => found.get(file) ?? []), skips };
  }

  async write(edits: readonly FileEdit[]): Promise<Writing> {
    const writing: Writing = { applied: [], skips: [], left: 0 };
    const byFile = new Map(edits.map((edit) => [edit.file, edit]));
    const [swept, times] = [new Set<string>(), new Map<string, number>()];
    const writeOne = async (target: Target): Promise<void> => {
      const [edit, folder] = [byFile.get(target.file) as FileEdit, dirname(target.path)];
      if (!swept.has(folder)) await sweepCopies(folder);
      swept.add(folder);
      const copy = copyPathBeside(target.path);
      try {
        const { stamp, left } = await this.#thread.copy(target, edit, copy, this.#options.signal);
        if (stamp) times.set(target.file, await replace(target.path, copy, stamp));
        const changes = edit.changes.filter(({ tag }) => !left.includes(tag));
        if (changes.length > 0) writing.applied.push({ ...edit, changes });
        writing.left += left.length;
      } catch (error) {
        await removeCopy(copy);
        throw error;
      }
    };
    await this.#visit('Writing tags', [...byFile.keys()], writing.skips, writeOne).catch((error) => {
      writing.error = error;
    });
    writing.unseen = await this.#unseen(times).catch((error) => ({ files: times.size, error }));
    return writing;
  }

  /** A file that differs from what MPD says may only have changed since the last scan, so it gets a second turn. */
  async #visit(
    label: string,
    files: readonly string[],
    skips: Skipped[],
    visit: (target: Target, song: Song) => Promise<void>,
  ): Promise<void> {
    const { signal, showProgress } = this.#options;
    let done = 0;
    const pass = async (some: readonly string[], stale?: string[]): Promise<void> => {
      for await (const [file, song] of this.#described(some)) {
        signal.throwIfAborted();
        showProgress(label, done++, files.length, true);
        try {
          await visit(await this.#library.target(file, song), song as Song);
        } catch (error) {
          signal.throwIfAborted();
          const skip = skipped(file, error);
          if (stale && skip.reason === NOT_DESCRIBED) stale.push(file);
          else skips.push(skip);
        }
      }
    };
    try {
      const stale: string[] = [];
      await pass(files, stale);
      done -= stale.length;
      await this.#rescan(stale);
      await pass(stale);
    } finally {
      await this.#thread.close();
    }
  }

  async *#described(files: readonly string[]): AsyncGenerator<[string, Song | undefined]> {
    for (let start = 0; start < files.length; start += PAGE) {
      const page = files.slice(start, start + PAGE);
      const songs = await Promise.all(page.map((file) => this.#library.describe(file)));
      for (const [index, file] of page.entries()) yield [file, songs[index]];
    }
  }

  #rescan(files: readonly string[]): Promise<void> {
    return this.#library.rescan(files, (done, total) =>
      this.#options.showProgress('Rescanning', done, total),
    );
  }

  async #unseen(times: ReadonlyMap<string, number>): Promise<Writing['unseen']> {
    await this.#rescan([...times.keys()]);
    let files = 0;
    for await (const [file, song] of this.#described([...times.keys()]))
      if (modifiedOf(song) !== times.get(file)) files++;
    return files > 0 ? { files } : undefined;
  }
}
