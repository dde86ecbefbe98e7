import type { Entry } from '../model/entry.ts';
import type { Reach } from '../model/write-result.ts';

/** One try at making a stored playlist hold `to`. Its caller reads the playlist afterwards and tries again. */
export interface Rewrite {
  readonly name: string;
  /** What it was just read to hold; undefined if there is none of that name. */
  readonly from: readonly Entry[] | undefined;
  /** Undefined deletes it. */
  readonly to: readonly Entry[] | undefined;
  readonly force: boolean;
  /** `to` is a copy of the queue, which MPD can write out by itself. */
  readonly isQueue: boolean;
  /** Its last line is known to be ended, so MPD can append to it. */
  readonly endsInNewline: boolean;
  /** Lines that stand for no song of the user's. */
  readonly spoilt: ReadonlyMap<Entry, Entry>;
  /** Call before the playlist itself is touched. The result is what it is to hold then. */
  willWrite(result: readonly Entry[] | undefined): void;
  reached(reach: Reach): void;
  progress(done: number, total: number): void;
  /** The server does not take this song. */
  refuse(entry: Entry): void;
  /** A name for a draft, which is removed later if it is still there. */
  draftName(): string;
  /** A name for the version being replaced. It is kept until any edit of another client's in it is carried over. */
  asideName(): string;
  /** Another client's edit came first, so that positions meant other songs: the playlist really held `files`. */
  misdeleted(files: readonly string[], positions: readonly number[]): void;
  appended(): void;
  /** The server lists it under another name than the one asked for. */
  listedAs(name: string): void;
}
