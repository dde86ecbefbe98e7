import { without } from '../../model/change.ts';
import { type Entry, takerByFile } from '../../model/entry.ts';
import { difference, placements } from '../../model/plan.ts';
import { LossError } from '../../model/write-result.ts';
import { AckCode, type Command, commands, type MpdCommands } from '../../mpd/index.ts';
import { count } from '../../text/wording.ts';
import type { PlaylistAccess } from '../backend.ts';
import { isAck } from '../errors.ts';
import type { Rewrite } from '../rewrite.ts';
import { hasScheme } from './find.ts';

/** Mopidy rewrites its file for each command, and a long list of them would seem like silence. */
const STEPS_PER_LIST = 50;

/** Mopidy's playlists. It has no limit on their length, and counts lines as it lists them. */
export class MopidyPlaylists implements PlaylistAccess {
  readonly #mpd: MpdCommands;
  /** The names asked for, by those that Mopidy gave instead. */
  readonly #askedFor = new Map<string, string>();

  constructor(mpd: MpdCommands) {
    this.#mpd = mpd;
  }

  files(name: string): Promise<string[]> {
    return this.#mpd.with({ background: true }).listPlaylist(name);
  }

  rename(from: string, to: string): Promise<string> {
    return this.#make(to, (as) => this.#mpd.rename(from, as));
  }

  /** Its files are never read. */
  async study(): Promise<void> {}

  async rewrite(job: Rewrite): Promise<void> {
    const { name, from, to } = job;
    if (from) await this.#acceptLosses(job, without(from, to ?? []));
    job.willWrite(to);
    if (!to) await this.#mpd.rm(name);
    else if (!from) job.listedAs(await this.#make(name, (as) => this.#create(job, as, to)));
    else if (job.isQueue) await this.#mpd.save(name);
    else await this.#edit(job, from, to);
    job.reached('applied');
  }

  /**
   * Has `make` bring a new playlist about, and returns the name under which it is listed. Until it restarts,
   * Mopidy keeps a name for the file that first had it, and calls a later file "name [2]".
   */
  async #make(name: string, make: (as: string) => Promise<unknown>): Promise<string> {
    const wanted = this.#askedFor.get(name) ?? name;
    const standIn = async (): Promise<string | undefined> =>
      (await this.#mpd.listPlaylists())
        .map((playlist) => playlist.name)
        .find((other) => [other, other.replace(/ \[\d+\]$/, '')].includes(wanted));
    const taken = await standIn();
    if (taken) throw new Error(`There is already a playlist "${taken}"`);
    await make(wanted);
    const listed = (await standIn()) ?? wanted;
    this.#askedFor.set(listed, wanted);
    return listed;
  }

  /** Only songs that Mopidy can look up are listed with their tags, and only those can be added. */
  async #acceptLosses({ name, force }: Rewrite, removed: readonly Entry[]): Promise<void> {
    if (force || removed.length === 0) return;
    const known = new Set((await this.#mpd.listPlaylistInfo(name)).map(({ file }) => file));
    const missing = removed.filter(({ track }) => !known.has(track.file)).length;
    if (missing > 0)
      throw new LossError([`${count(missing, 'song')} (not in the library) could not be put back`]);
  }

  async #create(job: Rewrite, name: string, entries: readonly Entry[]): Promise<void> {
    if (job.isQueue) return this.#mpd.save(name);
    // Under a name that once belonged to another file, Mopidy would start afresh with each song.
    const draft = job.draftName();
    const taken = await this.#append(job, draft, entries);
    if (taken.length === 0) await this.#mpd.batch([commands.save(draft), commands.playlistClear(draft)]);
    job.willWrite(taken);
    await this.#mpd.rename(draft, name);
  }

  async #edit(job: Rewrite, from: readonly Entry[], to: readonly Entry[]): Promise<void> {
    const { name } = job;
    const { removed, added } = difference(from, to);
    const taken = await this.#append(job, name, added);
    const result = without(to, without(added, taken));
    job.willWrite(result);
    const gone = new Set(removed);
    const deletes = from.flatMap((entry, position) =>
      gone.has(entry) ? [commands.playlistDelete(name, position)] : [],
    );
    const moves = placements(difference([...without(from, removed), ...taken], result)).flatMap((step) =>
      step.type === 'move' && step.from !== step.to ? [commands.playlistMove(name, step.from, step.to)] : [],
    );
    const steps: Command<void>[] = [...deletes.reverse(), ...moves];
    for (let start = 0; start < steps.length; start += STEPS_PER_LIST) {
      await this.#mpd.batch(steps.slice(start, start + STEPS_PER_LIST));
      job.reached('applied');
    }
  }

  /** Mopidy says OK to a song that it does not have, so what it took is read back. */
  async #append(job: Rewrite, name: string, entries: readonly Entry[]): Promise<Entry[]> {
    if (entries.length === 0) return [];
    const mpd = this.#mpd;
    const read = (): Promise<string[]> =>
      mpd.listPlaylist(name).catch((error) => (isAck(error, AckCode.NotFound) ? [] : Promise.reject(error)));
    const { length } = await read();
    await Promise.all(
      entries.flatMap(({ track }) => (hasScheme(track.file) ? mpd.playlistAdd(name, track.file) : [])),
    );
    const take = takerByFile(entries);
    const taken = (await read()).slice(length).flatMap((file) => take(file) ?? []);
    for (const entry of without(entries, taken)) job.refuse(entry);
    return taken;
  }
}
