import { dirname } from 'node:path';
import type { SongItem } from '../../model/items.ts';
import { sameTags } from '../../model/library/cue.ts';
import type { FileEdit, TaggedFile } from '../../model/tags/edit.ts';
import { NOT_DESCRIBED, Skip, type Skipped, skipped } from '../../model/tags/skip.ts';
import type { Song, SongId } from '../../mpd/index.ts';
import type { Backend } from '../backend.ts';
import { CueSheets } from '../cue-sheets.ts';
import { explain, isLinkError } from '../errors.ts';
import { type CueRow, findCueRows, restoreCueRows } from './cue-rows.ts';
import type { Target } from './file-work.ts';
import { CUE_TRACK, LibraryFiles, modifiedOf } from './library-files.ts';
import { Notes } from './notes.ts';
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
  /** The file of each song that was asked for, read or skipped, in order and each once. */
  readonly order: readonly string[];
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
  /** Warnings about files that were written, such as a value that MPD does not show. */
  notes?: string[];
}

/** The songs that MPD is asked about at once. */
const PAGE = 50;

/** One pass over some files. */
export class Run {
  readonly #options: RunOptions;
  readonly #library: LibraryFiles;
  readonly #thread = new TagThread();
  readonly #notes = new Notes();
  /** The queue's cue tracks whose tags a rescan of this run may overwrite. */
  readonly #cueRows = new Map<SongId, CueRow>();

  private constructor(options: RunOptions, library: LibraryFiles) {
    this.#options = options;
    this.#library = library;
  }

  static async open(options: RunOptions): Promise<Run> {
    return new Run(options, await LibraryFiles.open(options.backend));
  }

  async read(songs: readonly SongItem[]): Promise<Reading> {
    const sheets = new CueSheets(this.#options.backend.mpd);
    const byFile = new Map<string, SongItem>();
    for (const song of songs) byFile.set((await sheets.ownFileOf(song.track.file)) ?? song.track.file, song);
    const [found, skips]: [Map<string, TaggedFile>, Skipped[]] = [new Map(), []];
    await this.#visit('Reading tags', [...byFile.keys()], skips, async (target, whole) => {
      const { range, track } = byFile.get(target.file) as SongItem;
      // A loaded cue sheet gives rows that name the album's file.
      if (range && track.file === target.file && !sameTags(track, whole)) throw new Skip(CUE_TRACK);
      found.set(target.file, await this.#thread.read(target, this.#options.signal));
    });
    await this.#restoreCueRows();
    const order = [...byFile.keys()];
    return { files: order.flatMap((file) => found.get(file) ?? []), skips, order };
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
        const { stamp, left, mayLackAttributes } = await this.#thread.copy(
          target,
          edit,
          copy,
          this.#options.signal,
        );
        if (stamp) times.set(target.file, await replace(target.path, copy, stamp));
        if (mayLackAttributes) this.#notes.add('extended attributes, if any, could not be kept', target.file);
        const changes = edit.changes.filter(({ tag }) => !left.includes(tag));
        if (changes.length > 0) writing.applied.push({ ...edit, changes });
        writing.left += left.length;
      } catch (error) {
        await removeCopy(copy);
        throw error;
      }
    };
    try {
      // With auto_update, MPD overwrites the rows' tags as soon as a file changes.
      await this.#noteCueRows([...byFile.keys()]);
      await this.#visit('Writing tags', [...byFile.keys()], writing.skips, writeOne);
    } catch (error) {
      writing.error = error;
    }
    const written = writing.applied.filter(({ file }) => times.has(file));
    writing.unseen = await this.#unseen(written, times).catch((error) => ({ files: times.size, error }));
    const problems = await this.#restoreCueRows().then(
      () => [],
      (error) => [
        `queued cue tracks may have lost their titles (${isLinkError(error) ? 'no connection' : explain(error)})`,
      ],
    );
    return { ...writing, notes: [...this.#notes.texts, ...problems] };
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
      await this.#noteCueRows(stale);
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

  async #noteCueRows(files: readonly string[]): Promise<void> {
    for (const row of await findCueRows(this.#options.backend.mpd, files)) this.#cueRows.set(row.id, row);
  }

  #restoreCueRows(): Promise<void> {
    return restoreCueRows(this.#options.backend.mpd, [...this.#cueRows.values()]);
  }

  #rescan(files: readonly string[]): Promise<void> {
    return this.#library.rescan(files, (done, total) =>
      this.#options.showProgress('Rescanning', done, total),
    );
  }

  /** Has MPD read the files again, and compares what it then shows with what was written. */
  async #unseen(edits: readonly FileEdit[], times: ReadonlyMap<string, number>): Promise<Writing['unseen']> {
    await this.#rescan([...times.keys()]);
    const sheets = new CueSheets(this.#options.backend.mpd.with({ tags: undefined }));
    const byFile = new Map(edits.map((edit) => [edit.file, edit]));
    let files = 0;
    for await (const [file, song] of this.#described([...byFile.keys()])) {
      const edit = byFile.get(file) as FileEdit;
      if (!song || modifiedOf(song) !== times.get(file)) {
        files++;
        continue;
      }
      this.#notes.compareWithSong(edit, song);
      for (const sheet of await sheets.naming(file))
        this.#notes.compareWithSheet(edit, song, sheet, await sheets.tracksOf(sheet));
    }
    return files > 0 ? { files } : undefined;
  }
}
