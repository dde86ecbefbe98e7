import { AckCode } from '../../mpd/index.ts';
import { sortedNaturally } from '../../text/natural.ts';
import { sentence, skippedNote } from '../editor.ts';
import type { GroupItem, Source } from '../items.ts';
import { withCursorOn, withItems } from '../list.ts';
import { announce, complain, complainOfEdit, isAck, isLinkError } from '../messages.ts';
import { isMopidy } from '../mopidy.ts';
import { setPane, setRoot, updateColumn } from '../panes.ts';
import type { Entry } from '../queue/entry.ts';
import type { Step } from '../undo.ts';
import { type InTurn, type Parts, StoredPlaylist } from './stored-playlist.ts';
import { createPlaylist, replacePlaylist, saveQueueOver } from './write.ts';

/** What a playlist holds; undefined when there is none of that name. */
type Contents = readonly Entry[] | undefined;

/**
 * Carries out a change to whole playlists, and returns the one that takes it back. Before it writes, it
 * tells `risk` the way back too, for a reply may be lost after MPD has deleted a playlist.
 */
type Action = (risk: (back: Action) => void) => Promise<{ back: Action; skipped?: number; focus?: string }>;

export const PLAYLISTS_OFF = 'Playlists are off: MPD has no playlist_directory';

/** The stored playlists as wholes: making, replacing, renaming and deleting them, undoably. */
export class Playlists {
  readonly #parts: Parts;
  readonly #byName = new Map<string, StoredPlaylist>();
  /** The names asked for, by those that Mopidy gave instead. */
  readonly #askedFor = new Map<string, string>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(parts: Parts) {
    this.#parts = parts;
    const source: Source = {
      id: 'playlists',
      title: 'Playlists',
      empty: 'No playlists yet. Press {new-playlist} to make one, or {save} on the Queue screen.',
      watches: ['stored_playlist'],
      load: () => this.#inTurn(() => this.#items()),
    };
    setRoot(parts.store, 'playlists', source);
  }

  /** Resolves once MPD has answered every change made so far. */
  get written(): Promise<unknown> {
    return this.#turn;
  }

  named(name: string): StoredPlaylist {
    const playlist = this.#byName.get(name) ?? new StoredPlaylist(name, this.#parts, this.#inTurn);
    this.#byName.set(name, playlist);
    return playlist;
  }

  async names(): Promise<string[]> {
    const { client, mpd } = this.#parts;
    if (!client.supports('listplaylists')) throw new Error(PLAYLISTS_OFF);
    return sortedNaturally(
      (await mpd.listPlaylists()).map(({ name }) => name),
      (name) => name,
    );
  }

  contents(name: string): Promise<Contents> {
    return this.#inTurn(() => this.#read(name));
  }

  create(label: string, name: string, entries: readonly Entry[]): Promise<void> {
    return this.#do(label, async (risk) => {
      await this.#refuseTaken(name);
      return this.#setting(name, entries)(risk);
    });
  }

  remove(label: string, names: readonly string[]): Promise<void> {
    return this.#do(label, allOf(names.map((name) => this.#setting(name, undefined))));
  }

  rename(from: string, to: string): Promise<void> {
    return this.#do(`renamed "${from}" to "${to}"`, this.#renaming(from, to));
  }

  /** `label` is told whether a playlist of that name exists. */
  async saveQueue(name: string, label: (exists: boolean) => string): Promise<void> {
    const { mpd } = this.#parts;
    const old = await this.contents(name);
    return this.#do(label(old !== undefined), async (risk) => {
      risk(this.#setting(name, old));
      if (old) await saveQueueOver(this.#parts, name);
      const listed = old ? name : await this.#make(name, (as) => mpd.save(as));
      return { back: this.#setting(listed, old), focus: listed };
    });
  }

  readonly #inTurn: InTurn = (job) => {
    const result = this.#turn.then(job);
    this.#turn = result.catch(() => undefined);
    return result;
  };

  async #items(): Promise<GroupItem[]> {
    return (await this.names()).map((name) => ({
      kind: 'group',
      type: 'playlist',
      key: name,
      label: name,
      path: name,
      contents: this.named(name).source,
    }));
  }

  #read(name: string): Promise<Contents> {
    // Asked by name, MPD would also open a playlist file or a URL.
    return this.names().then((names) => (names.includes(name) ? this.named(name).read() : undefined));
  }

  async #refuseTaken(name: string): Promise<void> {
    if ((await this.names()).includes(name)) throw new Error(`There is already a playlist "${name}"`);
  }

  /**
   * Has `make` bring a new playlist about, and returns the name under which it is listed. Until it restarts,
   * Mopidy keeps a name for the file that first had it, and calls a later file "name [2]".
   */
  async #make(name: string, make: (as: string) => Promise<unknown>): Promise<string> {
    if (!isMopidy(this.#parts.client)) return make(name).then(() => name);
    const wanted = this.#askedFor.get(name) ?? name;
    const standIn = async (): Promise<string | undefined> =>
      (await this.names()).find((other) => [other, other.replace(/ \[\d+\]$/, '')].includes(wanted));
    const taken = await standIn();
    if (taken) throw new Error(`There is already a playlist "${taken}"`);
    await make(wanted);
    const listed = (await standIn()) ?? wanted;
    this.#askedFor.set(listed, wanted);
    return listed;
  }

  #setting(name: string, entries: Contents): Action {
    return async (risk) => {
      const { mpd } = this.#parts;
      const old = await this.#read(name);
      risk(this.#setting(name, old));
      let taken: Entry[] = [];
      let listed = name;
      if (old && entries) taken = await replacePlaylist(this.#parts, name, old.length, entries);
      else if (old) await mpd.rm(name);
      else if (entries)
        listed = await this.#make(name, async (as) => {
          taken = await createPlaylist(this.#parts, as, entries);
        });
      this.named(listed).confirm(taken);
      return {
        back: this.#setting(listed, old),
        skipped: (entries?.length ?? 0) - taken.length,
        focus: listed,
      };
    };
  }

  #renaming(from: string, to: string): Action {
    return async (risk) => {
      await this.#refuseTaken(to);
      risk(this.#renaming(to, from));
      const listed = await this.#make(to, (as) => this.#parts.mpd.rename(from, as));
      return { back: this.#renaming(listed, from), focus: listed };
    };
  }

  /** Inside a renamed playlist the cursor stays inside, where `d` cuts a song and not the playlist. */
  #show(items: readonly GroupItem[], focus = ''): void {
    const { store } = this.#parts;
    const wasInside = store.getState().panes.playlists?.depth === 1;
    updateColumn(store, 'playlists', 0, (list) => withCursorOn(withItems(list, items), focus));
    const pane = store.getState().panes.playlists;
    if (pane?.columns[1] && wasInside) setPane(store, 'playlists', { ...pane, depth: 1 });
  }

  async #do(label: string, action: Action): Promise<void> {
    const { undo } = this.#parts;
    const { step, undoable } = this.#perform(label, action, sentence(label), true);
    undo.push(step);
    if (!(await undoable)) undo.drop(step);
  }

  #perform(
    label: string,
    action: Action,
    report: string,
    hint: boolean,
  ): { step: Step; undoable: Promise<boolean> } {
    const { store, tasks } = this.#parts;
    const risked: Action[] = [];
    const result = this.#inTurn(async () => {
      const outcome = await action((back) => risked.push(back));
      const items = await this.#items();
      this.#show(items, outcome.focus);
      return outcome;
    });
    const undoable = result.then(
      ({ skipped }) => {
        if (skipped) complain(store, report + skippedNote(skipped));
        else announce(store, report, hint);
        return true;
      },
      (error) => {
        const badName = isAck(error, AckCode.Argument) && error.message.includes('name');
        const inDoubt = risked.length > 0 && isLinkError(error);
        complainOfEdit(store, badName ? 'a playlist name cannot hold a "/"' : error, inDoubt);
        return inDoubt;
      },
    );
    void tasks.add(undoable);
    const back: Action = (risk) =>
      result.then(
        (outcome) => outcome.back(risk),
        // Whatever part of it was done is taken back, and the way forward is the whole of it again.
        async () => ({ ...(await allOf(risked)(risk)), back: action }),
      );
    return { step: { label, revert: (next) => this.#perform(label, back, next, false).step }, undoable };
  }
}

function allOf(actions: readonly Action[]): Action {
  return async (risk) => {
    const outcomes = [];
    for (const action of actions) outcomes.push(await action(risk));
    const skipped = outcomes.reduce((sum, outcome) => sum + (outcome.skipped ?? 0), 0);
    return { back: allOf(outcomes.map(({ back }) => back)), skipped, focus: outcomes[0]?.focus };
  };
}
