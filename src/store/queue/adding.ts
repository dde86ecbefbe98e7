import { isAck, isLinkError, lacksRight } from '../../backend/errors.ts';
import { type Change, placed } from '../../model/change.ts';
import type { Entry } from '../../model/entry.ts';
import type { PlayRange } from '../../model/items.ts';
import { type CueTrack, cueTrackFinder } from '../../model/library/cue.ts';
import { withoutPassword } from '../../model/stations.ts';
import { UNLOADED, withFile } from '../../model/track.ts';
import { AckCode, type Command, commands, Filter, MpdServerError, type SongId } from '../../mpd/index.ts';
import type { DeliveryContext } from './command-lists.ts';
import { type Ledger, NOT_IN_LIBRARY, whySkipped } from './ledger.ts';
import type { Mirror } from './mirror.ts';

/** A name that fits into a request with this position does so with any. */
const LONGEST_POSITION = 99_999_999;

/** Gets songs into MPD's queue, and notes those that it does not take. */
export class Adding {
  readonly #context: DeliveryContext;
  readonly #ledger: Ledger;
  readonly #typed: ReadonlySet<Entry>;
  readonly #findTrack: ReturnType<typeof cueTrackFinder>;

  constructor(changes: readonly Change[], context: DeliveryContext, ledger: Ledger) {
    this.#context = context;
    this.#ledger = ledger;
    this.#findTrack = cueTrackFinder(context.mpd);
    this.#typed = new Set(
      changes
        .flatMap((change) => (change.type === 'insert' && change.direct ? placed(change.runs) : []))
        .filter(({ track }) => track.file.includes('://')),
    );
  }

  command(entry: Entry, position?: number): Command<SongId> {
    const { mirror, backend } = this.#context;
    const uri = backend.queue.hidesLogins
      ? uriToSend(mirror, entry, this.#typed.has(entry))
      : entry.track.file;
    return commands.addId(uri, position);
  }

  /** Whether one `addid` in a list can put the entry in its place. */
  isPlain(entry: Entry): boolean {
    return !entry.range && !this.#unnamed(entry) && !this.command(entry, LONGEST_POSITION).refusal;
  }

  bind(entry: Entry, id: SongId, range?: PlayRange): void {
    this.#context.mirror.bind(entry, id);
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
      if (entries.length > inFlight) this.#context.onProgress(start, entries.length);
      const part = entries.slice(start, start + inFlight);
      const tracks = new Map<Entry, CueTrack | undefined>();
      for (const entry of part)
        if (entry.range && !this.#context.backend.lacks('ranges'))
          tracks.set(entry, await this.#findTrack(entry));
      this.#ledger.noteSending();
      const replies = await Promise.allSettled(
        part.map((entry) => this.#appendOne(entry, tracks.get(entry))),
      );
      const errors = replies.flatMap((reply) => (reply.status === 'rejected' ? [reply.reason] : []));
      const fatal = errors.find((error) => !isAck(error, AckCode.QueueFull));
      if (fatal) throw this.#context.backend.queue.explainFailedAdd(fatal);
      if (errors.length > 0)
        for (const entry of entries) if (entry.id === undefined && !skipped.has(entry)) overflow.add(entry);
    }
  }

  #unnamed({ track }: Entry): string | undefined {
    if (track === UNLOADED) return 'whose name was not read in time';
    return this.#context.backend.queue.accepts(track.file) ? undefined : NOT_IN_LIBRARY;
  }

  async #appendOne(entry: Entry, cue: CueTrack | undefined): Promise<void> {
    const { mpd } = this.#context;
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

/** MPD leaves `user:password@` out of a URL that it reports, so the one we sent is remembered. */
const sentFor = new WeakMap<Entry, string>();
/** A reconnect makes new entries, which have only the reported URL to go by. Each server has its own. */
const byReportedUrl = new WeakMap<Mirror, Map<string, string>>();

/** The URI under which to add an entry. One that has just been `typed` gets no login from memory. */
export function uriToSend(mirror: Mirror, entry: Entry, typed: boolean): string {
  const { file } = entry.track;
  if (!file.includes('://')) return file;
  const known = byReportedUrl.get(mirror) ?? new Map<string, string>();
  const reported = withoutPassword(file);
  if (reported !== file) {
    byReportedUrl.set(mirror, known.set(reported, file));
    // If the reply is lost, the entry is found again by the name that MPD gives it.
    entry.track = withFile(entry.track, reported);
  }
  const uri = sentFor.get(entry) ?? (typed || reported !== file ? file : (known.get(file) ?? file));
  sentFor.set(entry, uri);
  return uri;
}
