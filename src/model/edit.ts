import { count, digits } from '../text/wording.ts';
import type { Change } from './change.ts';
import { Entry } from './entry.ts';
import type { SongItem } from './items.ts';
import { titleOf } from './track.ts';
import type { RunningWrite, WriteResult } from './write-result.ts';

export interface Edit {
  /** What was done, in lower case: "cut 3 songs". */
  readonly label: string;
  readonly changes: readonly Change[];
  /** Edits that name the same entries here in quick succession, as from a held key, are undone as one. */
  readonly repeats?: readonly Entry[];
  /** Puts a result that falls short into the words of this edit. */
  reword?(result: WriteResult): WriteResult;
}

/** A list of songs that can be edited: the queue or a stored playlist. */
export interface Editor {
  readonly rows: readonly Entry[];
  /** Shows the edit at once and makes it undoable. */
  edit(edit: Edit): RunningWrite;
  /** Undefined if entries from before a reconnect have found their successors already. */
  carriedOver(): Promise<void> | undefined;
  successorOf(entry: Entry): Entry;
  /** Undefined if the tags of all rows are known already. */
  complete(): Promise<void> | undefined;
}

export function describeSongs(songs: readonly SongItem[]): string {
  const [only] = songs;
  return songs.length === 1 && only?.track.file ? `"${titleOf(only.track)}"` : count(songs.length, 'song');
}

export function newEntries(songs: readonly SongItem[]): Entry[] {
  return songs.map(({ track, range, line, missing }) =>
    line || missing ? Object.assign(new Entry(track, range), { line, missing }) : new Entry(track, range),
  );
}

export function skippedNote(missing: number): string {
  return missing > 0 ? ` · skipped ${digits(missing)} not in the library` : '';
}
