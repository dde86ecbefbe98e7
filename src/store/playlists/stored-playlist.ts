import { type Edit, type Editor, sentence, skippedNote } from '../editor.ts';
import type { Source } from '../items.ts';
import { withItems } from '../list.ts';
import { announce, complain, complainOfEdit, isLinkError } from '../messages.ts';
import { updateEveryList } from '../panes.ts';
import { applyChanges, applyWithInverse, type Change, without } from '../queue/change.ts';
import { Entry, takerByFile } from '../queue/entry.ts';
import type { Session } from '../session.ts';
import { playlistSongs } from '../sources/lookup.ts';
import type { Step } from '../undo.ts';
import { rewritePlaylist } from './write.ts';

export type Parts = Pick<Session, 'store' | 'client' | 'mpd' | 'tasks' | 'undo'>;

/** Runs jobs one after another, since playlists are edited by position. */
export type InTurn = <T>(job: () => Promise<T>) => Promise<T>;

type Outcome = 'written' | 'refused' | 'unknown';

/** One stored playlist, edited with the same changes as the queue. */
export class StoredPlaylist implements Editor {
  rows: readonly Entry[] = [];
  readonly source: Source;
  readonly #name: string;
  readonly #parts: Parts;
  readonly #inTurn: InTurn;
  #stored: readonly Entry[] = [];
  /** Added by a write that has not been confirmed, and so perhaps in the playlist. */
  #doubtful: readonly Entry[] = [];
  #waiting: Change[] = [];
  #nextWrite: Promise<number> | undefined;

  constructor(name: string, parts: Parts, inTurn: InTurn) {
    this.#name = name;
    this.#parts = parts;
    this.#inTurn = inTurn;
    this.source = {
      id: `playlist:${name}`,
      title: name,
      playlist: name,
      empty: 'This playlist is empty. Press {add-to} on any song to add it, or {paste} to paste.',
      watches: ['stored_playlist', 'database'],
      load: () => inTurn(() => this.read()).then(() => this.rows),
    };
  }

  complete(): undefined {
    return undefined;
  }

  /** Call this in turn. Songs that were here before keep their entries, and so their marks and undo steps. */
  async read(): Promise<readonly Entry[]> {
    const take = takerByFile([...this.#stored, ...this.#doubtful]);
    const songs = await playlistSongs(this.#parts, this.#name);
    this.confirm(
      songs.map(({ track, range, missing }) =>
        Object.assign(take(track.file) ?? new Entry(track), { track, range, missing }),
      ),
    );
    this.#doubtful = [];
    return this.#stored;
  }

  confirm(entries: readonly Entry[]): void {
    this.#stored = entries;
    this.rows = applyChanges(entries, this.#waiting);
  }

  edit({ label, changes, repeats }: Edit): Promise<boolean> {
    const { undo } = this.#parts;
    const named = label.includes(`"${this.#name}"`) ? label : `${label} in "${this.#name}"`;
    const { step, done } = this.#apply(named, changes, sentence(named), true);
    undo.push(step, repeats);
    return done.then((outcome) => {
      if (outcome === 'refused') undo.drop(step);
      return outcome === 'written';
    });
  }

  #apply(
    label: string,
    changes: readonly Change[],
    report: string,
    hint: boolean,
  ): { step: Step; done: Promise<Outcome> } {
    const { store, tasks } = this.#parts;
    const { rows, inverse } = applyWithInverse(this.rows, changes, (entry) => entry);
    this.rows = rows;
    this.#waiting.push(...changes);
    this.#show();
    announce(store, report, hint);
    this.#nextWrite ??= this.#inTurn(() => this.#write());
    const done = this.#nextWrite.then(
      (skipped): Outcome => {
        if (skipped > 0) complain(store, report + skippedNote(skipped));
        return 'written';
      },
      (error): Outcome => {
        complainOfEdit(store, error, isLinkError(error));
        return isLinkError(error) ? 'unknown' : 'refused';
      },
    );
    void tasks.add(done);
    return { step: { label, revert: (next) => this.#apply(label, inverse, next, false).step }, done };
  }

  /** Writes all waiting changes onto the playlist as it is now. Returns how many songs MPD refused. */
  async #write(): Promise<number> {
    const { mpd } = this.#parts;
    const changes = [...this.#waiting];
    this.#nextWrite = undefined;
    let result = this.#stored;
    try {
      const files = await mpd.listPlaylist(this.#name);
      const unchanged =
        files.length === result.length && result.every((entry, index) => entry.track.file === files[index]);
      if (!unchanged) result = await this.read();
      const target = applyChanges(result, changes);
      this.#doubtful = without(target, result);
      result = await rewritePlaylist(this.#parts, this.#name, result, target);
      this.#doubtful = [];
      return target.length - result.length;
    } finally {
      this.#waiting.splice(0, changes.length);
      this.confirm(result);
      this.#show();
    }
  }

  #show(): void {
    updateEveryList(this.#parts.store, (list) =>
      list.source === this.source ? withItems(list, this.rows) : list,
    );
  }
}
