import { isAck, isLinkError, lacksRight } from '../../backend/errors.ts';
import type { Attributes, Entry } from '../../model/entry.ts';
import type { PlayRange } from '../../model/items.ts';
import { playsSame } from '../../model/library/cue.ts';
import { isStream } from '../../model/track.ts';
import { AckCode, type Command, commands, type Status } from '../../mpd/index.ts';
import { type DeliveryContext, idOf, type Request, sendLists } from './command-lists.ts';
import type { Ledger } from './ledger.ts';
import { inPriorityGroups } from './random-order.ts';

interface Setting extends Request {
  readonly entries: readonly Entry[];
}

const PACE = { perList: 250, inFlight: 1 };

/** Gives queued songs their names, ranges and priorities. One that MPD refuses does not stop the rest. */
export class AttributeWriter {
  readonly #wanted: ReadonlyMap<Entry, Attributes>;
  readonly #context: DeliveryContext;
  readonly #ledger: Ledger;

  constructor(wanted: ReadonlyMap<Entry, Attributes>, context: DeliveryContext, ledger: Ledger) {
    this.#wanted = wanted;
    this.#context = context;
    this.#ledger = ledger;
  }

  async run(): Promise<void> {
    if (this.#context.backend.lacks('priorities')) return this.#keepHere();
    await this.#nameStreams();
    // A priority may make a song the next one, which MPD then hands to its player with the range it has.
    await this.#setRanges();
    await this.#setPriorities();
  }

  #queued(): [Entry, Attributes][] {
    return [...this.#wanted].filter(([entry]) => entry.id !== undefined);
  }

  /** Where the server has no priorities, those that mark up next are kept here alone. */
  #keepHere(): void {
    for (const [entry, { priority, range }] of this.#queued()) {
      entry.priority = priority;
      if (range) this.#ledger.noteRefused('range', entry, new Error(this.#context.backend.lacks('ranges')));
    }
  }

  /** A stream comes back as a bare URL; it keeps its name only if we hand that to MPD. */
  async #nameStreams(): Promise<void> {
    const named = [...this.#ledger.added].flatMap((entry) => {
      const { id, track } = entry;
      const name = isStream(track.file) && (track.common.Name?.[0] ?? track.title);
      if (id === undefined || !name) return [];
      return this.#context.mpd.addTagId(id, 'Name', name).catch((error) => {
        if (isLinkError(error)) throw error;
        if (!isAck(error, AckCode.NotFound)) this.#ledger.noteRefused('name', entry, error);
      });
    });
    if (named.length === 0) return;
    await Promise.all(named);
    await this.#context.catchUp([]);
  }

  #setPriorities(): Promise<void> {
    const changing = this.#queued().flatMap(([entry, { priority }]): [Entry, number][] =>
      priority === entry.priority ? [] : [[entry, priority]],
    );
    const setting = (priority: number, entries: readonly Entry[]): Setting => ({
      entries,
      command: () => commands.prioId(priority, entries.map(idOf)),
      done: () => {
        for (const entry of entries) this.#ledger.noteAltered(Object.assign(entry, { priority }));
      },
    });
    return this.#send(
      inPriorityGroups(changing).map(([priority, entries]) => setting(priority, entries)),
      ({ entries }, error) => {
        const [first] = entries;
        // MPD stops at a song that another client has deleted, so the others are sent singly.
        if (first && entries.length > 1 && !lacksRight(error))
          return entries.map((entry) => setting(this.#wanted.get(first)?.priority ?? 0, [entry]));
        for (const entry of entries) this.#refuse('priority', entry, error);
        return [];
      },
    );
  }

  async #setRanges(): Promise<void> {
    const changing = this.#queued().filter(([entry, { range }]) => !playsSame(range, entry.range));
    if (changing.length === 0) return;
    const status = await this.#context.mpd.status();
    const active = status.state !== 'stop';
    const plain: Setting[] = [];
    const mistaken: Entry[] = [];
    for (const [entry, { range }] of changing) {
      // With random on MPD would take it, and play on as before.
      if (active && entry.id === status.songId)
        this.#refuse('range', entry, new Error('MPD cannot change the range of the playing song'));
      else if (active && status.random && entry.id === status.nextSongId) mistaken.push(entry);
      else {
        const command = (): Command<void> => commands.rangeId(idOf(entry), range);
        plain.push({ entries: [entry], command, done: () => this.#noteRange(entry, range) });
      }
    }
    await this.#send(plain, ({ entries }, error) => {
      const takenForCurrent = status.random && isAck(error, AckCode.Permission) && !lacksRight(error);
      for (const entry of entries)
        if (takenForCurrent) mistaken.push(entry);
        else this.#refuse('range', entry, error);
      return [];
    });
    if (mistaken.length === 0) return;
    for (const entry of mistaken) if (entry.id !== undefined) await this.#setMistakenRange(entry, status);
    await this.#context.catchUp([]);
  }

  /**
   * With random on, `rangeid` takes the playing and the next song's places in the random order for
   * positions. It refuses the song at the first of them, which a swap gets around. And it leaves the
   * player its old copy of the next song, unless random is off for that moment.
   */
  async #setMistakenRange(entry: Entry, { songId, nextSongId }: Status): Promise<void> {
    const { mpd } = this.#context;
    const id = idOf(entry);
    const range = this.#wanted.get(entry)?.range;
    const swap = commands.swapId(id, songId ?? id);
    const [before, after] =
      id === nextSongId ? [commands.random(false), commands.random(true)] : [swap, swap];
    this.#ledger.noteSending();
    // Not a list, so that the last runs even if the range is refused.
    const replies = await Promise.allSettled(
      [before, commands.rangeId(id, range), after].map((command) => mpd.run(command)),
    );
    const errors = replies.map((reply): unknown => (reply.status === 'rejected' ? reply.reason : undefined));
    const lost = errors.find(isLinkError);
    if (lost) throw lost;
    if (errors[1]) this.#refuse('range', entry, errors[0] ?? errors[1]);
    else this.#noteRange(entry, range);
  }

  #noteRange(entry: Entry, range: PlayRange | undefined): void {
    this.#ledger.noteAltered(Object.assign(entry, { range, stale: true }));
  }

  /** A song that another client has deleted meanwhile needs nothing any more. */
  #refuse(detail: 'priority' | 'range', entry: Entry, error: unknown): void {
    if (!isAck(error, AckCode.NotFound)) this.#ledger.noteRefused(detail, entry, error);
  }

  /** These go by id, so no other client's edit is in their way. `onRefusal` gives what to try instead. */
  async #send(
    settings: Setting[],
    onRefusal: (setting: Setting, error: unknown) => Setting[],
  ): Promise<void> {
    const { mpd, mirror } = this.#context;
    let { version } = mirror;
    let inStep = true;
    for (let start = 0; start < settings.length; ) {
      if (settings.length > PACE.perList) this.#context.onProgress(start, settings.length);
      this.#ledger.noteSending();
      const { reached, refusal, ...answer } = await sendLists(mpd, settings, start, PACE, version);
      ({ version } = answer);
      if (version !== undefined) mirror.distrustBefore(version);
      inStep &&= !answer.disturbed && !refusal;
      start = reached;
      if (!refusal) continue;
      const refused = [refusal.request, ...(lacksRight(refusal.error) ? settings.splice(start) : [])];
      settings.push(...refused.flatMap((setting) => onRefusal(setting, refusal.error)));
    }
    if (!inStep) await this.#context.catchUp([]);
    else if (version !== undefined) mirror.confirm(mirror.rows, version);
  }
}
