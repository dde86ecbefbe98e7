import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Backend } from '../../../backend/backend.ts';
import { explain, unlessRefused } from '../../../backend/errors.ts';
import type { SongItem } from '../../../model/items.ts';
import { randomBelow } from '../../../model/orders.ts';
import { checkSmartName, checkSmartQuery } from '../../../model/query/named.ts';
import { DONE, type RunningWrite, type WriteResult } from '../../../model/write-result.ts';
import type { Subsystem } from '../../../mpd/index.ts';
import { Listeners } from '../../../system/listeners.ts';
import { withLock } from '../../../system/lock.ts';
import { SerialQueue } from '../../../system/serial-queue.ts';
import { sortedNaturally } from '../../../text/natural.ts';
import type { Notifier } from '../../session/notifier.ts';
import { type Application, failed, type SmartOperation } from '../../session/writes/operation.ts';
import type { Writes } from '../../session/writes/writes.ts';
import type { Playlists } from '../playlists.ts';

export interface SmartPlaylist {
  readonly name: string;
  readonly query: string;
  /** It is from the config file, which tacet never writes. */
  readonly isConfigured: boolean;
}

/** `subject`: the one that has just been made, changed or drawn again. */
export interface SmartEvent {
  readonly playlists: readonly SmartPlaylist[];
  readonly subject?: string | undefined;
}

interface Found {
  readonly songs: readonly SongItem[];
  readonly watches: readonly Subsystem[];
}

export interface SmartOptions {
  readonly backend: Backend;
  readonly writes: Writes;
  readonly notifier: Notifier;
  readonly playlists: Playlists;
  readonly stateDirectory: string;
  /** The query of each name in the config that is in force. */
  configured(): Readonly<Record<string, string>>;
  find(query: string, seed: number): Promise<Found>;
}

export function whyNotEditable(name: string): string {
  return `"${name}" is a smart playlist, so its query chooses the songs`;
}

export function requireSaved({ name, isConfigured }: SmartPlaylist): void {
  if (isConfigured) throw new Error(`"${name}" is set under [smart] in the config file; change it there`);
}

/** Named queries: those of the config, and those saved in the state folder. Nothing is read until it is asked for. */
export class SmartPlaylists {
  readonly events = new Listeners<SmartEvent>();
  readonly #options: SmartOptions;
  readonly #path: string;
  readonly #turns = new SerialQueue();
  /** By query, so that renaming keeps the order. */
  readonly #seeds = new Map<string, number>();
  #problem: string | undefined;

  constructor(options: SmartOptions) {
    this.#options = options;
    this.#path = join(options.stateDirectory, 'smart-playlists.json');
    options.writes.register('smart', {
      apply: (operation, application) => ({
        outcome: this.#turns.run(async () => ({
          result: await this.#apply(operation, application).catch((error) => failed(error, 'nothing')),
        })),
        shown: false,
      }),
    });
  }

  /** The file is read each time, since another tacet may have changed it. If it is damaged, that is said once. */
  all(): Promise<SmartPlaylist[]> {
    return this.#turns.run(async () => {
      try {
        const saved = await (await import('./saved-file.ts')).readSaved(this.#path);
        this.#problem = undefined;
        return this.#withConfigured(saved);
      } catch (error) {
        if (explain(error) !== this.#problem) this.#options.notifier.complain(error);
        this.#problem = explain(error);
        return this.#withConfigured(new Map());
      }
    });
  }

  /** Tells the listeners what there is now. */
  async announce(subject?: string): Promise<void> {
    this.events.emit({ playlists: await this.all(), subject });
  }

  /** Empty where the server keeps no playlists, or will not name them. */
  async storedNames(): Promise<string[]> {
    const { backend, playlists } = this.#options;
    return (backend.client.supports('listplaylists') && (await unlessRefused(playlists.names()))) || [];
  }

  /** Those of stored and of smart playlists. */
  async everyName(): Promise<string[]> {
    const [stored, smart] = await Promise.all([this.storedNames(), this.all()]);
    return [...new Set([...stored, ...smart.map(({ name }) => name)])];
  }

  /** Undefined also if a stored playlist has the name, since that one wins. */
  async named(name: string): Promise<SmartPlaylist | undefined> {
    if ((await this.storedNames()).includes(name)) return undefined;
    return (await this.all()).find((playlist) => playlist.name === name);
  }

  /** What `sort:random` goes by. It lasts for the session, so a list that is read again keeps its order. */
  seedOf({ query }: SmartPlaylist): number {
    const seed = this.#seeds.get(query) ?? randomBelow(2 ** 32);
    this.#seeds.set(query, seed);
    return seed;
  }

  reshuffle({ name, query }: SmartPlaylist): Promise<void> {
    this.#seeds.delete(query);
    return this.announce(name);
  }

  find(playlist: SmartPlaylist): Promise<Found> {
    return this.#options.find(playlist.query, this.seedOf(playlist));
  }

  /** Makes one, or gives a saved one another query. */
  async save(name: string, query: string): Promise<RunningWrite> {
    checkSmartName(name);
    checkSmartQuery(query);
    const old = (await this.all()).find((playlist) => playlist.name === name);
    if (old) requireSaved(old);
    else await this.#requireFree(name);
    const label = `${old ? 'changed' : 'saved'} the smart playlist "${name}"`;
    return this.#options.writes.perform({ label }, [
      { kind: 'smart', edits: [{ name, from: old?.query, to: query }] },
    ]);
  }

  async rename(playlist: SmartPlaylist, newName: string): Promise<RunningWrite> {
    const { name, query } = playlist;
    requireSaved(playlist);
    checkSmartName(newName);
    await this.#requireFree(newName);
    return this.#options.writes.perform({ label: `renamed "${name}" to "${newName}"` }, [
      {
        kind: 'smart',
        edits: [
          { name, from: query },
          { name: newName, to: query },
        ],
      },
    ]);
  }

  planRemoval(playlists: readonly SmartPlaylist[]): SmartOperation {
    playlists.forEach(requireSaved);
    return { kind: 'smart', edits: playlists.map(({ name, query }) => ({ name, from: query })) };
  }

  /** All of the edits or none. */
  async #apply(operation: SmartOperation, { direction, way, logged }: Application): Promise<WriteResult> {
    const edits = operation.edits.map(({ name, from, to }) =>
      way === 'undo' ? { name, from: to, to: from } : { name, from, to },
    );
    const { readSaved, writeSaved } = await import('./saved-file.ts');
    const { stateDirectory } = this.#options;
    const rewrite = async (): Promise<WriteResult> => {
      const saved = await readSaved(this.#path);
      const clash = edits.find(({ name, from, to }) => ![from, to].includes(saved.get(name)));
      if (clash) {
        // A name that is taken may be freed, so the step is kept. A query that has been changed since is meant to stay.
        const reason = `Another tacet has changed the smart playlist "${clash.name}"`;
        return direction === 'do' || clash.from === undefined
          ? { status: 'refused', reason }
          : { status: 'partly', isEmpty: true, reason };
      }
      for (const { name, to } of edits) {
        if (to === undefined) saved.delete(name);
        else saved.set(name, to);
      }
      await writeSaved(this.#path, saved);
      const subject = edits.find(({ to }) => to !== undefined)?.name;
      this.events.emit({ playlists: this.#withConfigured(saved), subject });
      return DONE;
    };
    await logged();
    await mkdir(stateDirectory, { recursive: true, mode: 0o700 });
    return withLock(`${this.#path}.lock`, rewrite);
  }

  async #requireFree(name: string): Promise<void> {
    if ((await this.everyName()).includes(name)) throw new Error(`There is already a playlist "${name}"`);
  }

  #withConfigured(saved: ReadonlyMap<string, string>): SmartPlaylist[] {
    const configured = new Map(Object.entries(this.#options.configured()));
    return sortedNaturally([...new Map([...saved, ...configured])], ([name]) => name).map(
      ([name, query]) => ({
        name,
        query,
        isConfigured: configured.has(name),
      }),
    );
  }
}
