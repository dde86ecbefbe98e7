import { AckCode, type Command, commands, Filter, MpdServerError, type SongId } from '../../mpd/index.ts';
import type { Span } from '../items.ts';
import { isAck, isLinkError } from '../messages.ts';
import { hasScheme } from '../mopidy.ts';
import { UNLOADED } from '../track.ts';
import { type Change, placed } from './change.ts';
import { suspecting } from './command-lists.ts';
import { type CueTrack, cueTrackFinder } from './cue.ts';
import type { Entry } from './entry.ts';
import { type Ledger, lacksRight, NOT_IN_LIBRARY, whySkipped } from './ledger.ts';
import { uriToSend } from './stream-logins.ts';
import type { Surroundings } from './surroundings.ts';

/** Mopidy hangs up on a song that its queue has no room for. */
export const MOPIDY_QUEUE_LIMIT = 'core/max_tracklist_length';

/** A name that fits into a request with this position does so with any. */
const LONGEST_POSITION = 99_999_999;

/** Gets songs into MPD's queue, and notes those that it does not take. */
export class Adding {
  readonly #world: Surroundings;
  readonly #ledger: Ledger;
  readonly #typed: ReadonlySet<Entry>;
  readonly #findTrack: ReturnType<typeof cueTrackFinder>;

  constructor(changes: readonly Change[], world: Surroundings, ledger: Ledger) {
    this.#world = world;
    this.#ledger = ledger;
    this.#findTrack = cueTrackFinder(world.mpd);
    this.#typed = new Set(
      changes
        .flatMap((change) => (change.type === 'insert' && change.direct ? placed(change.runs) : []))
        .filter(({ track }) => track.file.includes('://')),
    );
  }

  command(entry: Entry, position?: number): Command<SongId> {
    const { mirror, mopidy } = this.#world;
    const uri = mopidy ? entry.track.file : uriToSend(mirror, entry, this.#typed.has(entry));
    return commands.addId(uri, position);
  }

  /** Whether one `addid` in a list can put the entry in its place. */
  isPlain(entry: Entry): boolean {
    return !entry.range && !this.#unnamed(entry) && !this.command(entry, LONGEST_POSITION).refusal;
  }

  bind(entry: Entry, id: SongId, range?: Span): void {
    this.#world.mirror.bind(entry, id);
    this.#ledger.noteAdded(entry);
    entry.priority = 0;
    entry.range = range;
    // A song known only by its name is looked up once it is in the queue.
    entry.stale ||= entry.track.duration === undefined;
  }

  /** Single commands, not a list: one song that MPD refuses must not stop the rest. */
  async append(entries: readonly Entry[], inFlight: number): Promise<void> {
    const { skipped, overflow } = this.#ledger;
    for (let start = 0; start < entries.length && overflow.size === 0; start += inFlight) {
      if (entries.length > inFlight) this.#world.onProgress(start, entries.length);
      const part = entries.slice(start, start + inFlight);
      const tracks = new Map<Entry, CueTrack | undefined>();
      for (const entry of part)
        if (entry.range && !this.#world.mopidy) tracks.set(entry, await this.#findTrack(entry));
      this.#ledger.noteSending();
      const replies = await Promise.allSettled(
        part.map((entry) => this.#appendOne(entry, tracks.get(entry))),
      );
      const errors = replies.flatMap((reply) => (reply.status === 'rejected' ? [reply.reason] : []));
      const fatal = errors.find((error) => !isAck(error, AckCode.QueueFull));
      if (fatal) throw this.#world.mopidy ? suspecting(MOPIDY_QUEUE_LIMIT, fatal) : fatal;
      if (errors.length > 0)
        for (const entry of entries) if (entry.id === undefined && !skipped.has(entry)) overflow.add(entry);
    }
  }

  #unnamed({ track }: Entry): string | undefined {
    if (track === UNLOADED) return 'whose name was not read in time';
    return this.#world.mopidy && !hasScheme(track.file) ? NOT_IN_LIBRARY : undefined;
  }

  async #appendOne(entry: Entry, cue: CueTrack | undefined): Promise<void> {
    const { mpd } = this.#world;
    const why = this.#unnamed(entry);
    if (why) return void this.#ledger.skipped.set(entry, { why });
    try {
      if (cue?.place) {
        const { sheet, index } = cue.place;
        const load = commands.load(sheet, { start: index, end: index + 1 });
        const [, songs] = await mpd.batch([load, commands.playlistFind(Filter.eq('file', entry.track.file))]);
        const id = songs.at(-1)?.id;
        if (id === undefined) this.#ledger.skipped.set(entry, { why: NOT_IN_LIBRARY });
        else this.bind(entry, id, cue.span);
      } else this.bind(entry, await mpd.run(this.command(entry)), cue?.span);
    } catch (error) {
      const loaded = error instanceof MpdServerError && error.index > 0;
      if (loaded) this.#ledger.noteRearranged();
      if (loaded || isLinkError(error) || lacksRight(error) || isAck(error, AckCode.QueueFull)) throw error;
      this.#ledger.skipped.set(entry, { why: whySkipped(entry.track.file, error), error });
    }
  }
}
