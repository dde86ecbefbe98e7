import type { SongTable } from '../../model/catalogue/song-table.ts';
import {
  type Command,
  type Count,
  commands,
  Filter,
  type Listing,
  type MpdCommands,
  type Song,
} from '../../mpd/index.ts';
import { eachStep, type Steps, withBreaks } from '../../system/stepwise.ts';
import type { Probe } from './probes.ts';
import { songsBelow, tableOf } from './reading.ts';

/** The rows in and below a folder. MPD lists a folder's songs and then its folders, so they stand together. */
interface Stretch {
  start: number;
  end: number;
  /** How many of them lie in the folder itself. */
  own: number;
}

type Tally = (stretch: Pick<Stretch, 'start' | 'end'>) => Count;

/** Beyond these, reading everything is quicker or safer. A folder's listing cannot be paged. */
const MOST_ROUNDS = 12;
const MOST_FOLDERS = 1000;
const MOST_LISTED_SONGS = 2000;
/** A list of counts ends once it is this long, far below MPD's limit. */
const LIST_BYTES = 64_000;
const SONGS_PER_PAGE = 1000;

/** The differences are too many, or cannot be found. */
export class BeyondRepair extends Error {}

function* stretchesOf(table: SongTable): Steps<Map<string, Stretch>> {
  const stretches = new Map<string, Stretch>();
  let around: Stretch[] = [];
  const { of } = table.folders;
  yield* eachStep(table.size, (row) => {
    if (row === 0 || of[row] !== of[row - 1]) {
      const names = table.folder(row).split('/');
      around = names.map((_, depth) => {
        const path = names.slice(0, depth).join('/');
        const stretch = stretches.get(path) ?? { start: row, end: row, own: 0 };
        stretches.set(path, stretch);
        return stretch;
      });
    }
    for (const stretch of around) stretch.end = row + 1;
    (around.at(-1) as Stretch).own++;
  });
  return stretches;
}

function* tallyOf(table: SongTable, holds: (row: number) => boolean): Steps<Tally> {
  const hits = new Uint8Array(table.size);
  yield* eachStep(table.size, (row) => {
    hits[row] = Number(holds(row));
  });
  const { milliseconds } = table.columns;
  return ({ start, end }) => {
    let [songs, played] = [0, 0];
    for (let row = start; row < end; row++) {
      songs += hits[row] as number;
      played += (hits[row] as number) * (milliseconds[row] as number);
    }
    return { songs, playTime: played / 1000 };
  };
}

/** MPD rounds the sum down, and its database file rounds some durations. */
function agree(ours: Count, theirs: Count): boolean {
  return ours.songs === theirs.songs && Math.abs(ours.playTime - theirs.playTime) <= 1 + ours.songs / 20_000;
}

/** Brings a table up to date by reading only the folders in which a probe finds a difference. */
export class Repair {
  table: SongTable;
  /** How many probes have found a difference. */
  rounds = 0;
  readonly #mpd: MpdCommands;
  readonly #mounts: readonly string[];
  readonly #listings = new Map<string, Listing>();
  #foldersRead = 0;

  constructor(mpd: MpdCommands, table: SongTable, mounts: readonly string[]) {
    this.#mpd = mpd;
    this.#mounts = mounts;
    this.table = table;
  }

  /** How many songs meet the condition, in the table and on the server. */
  async compare(probe: Probe): Promise<{ ours: Count; theirs: Count; tally: Tally }> {
    const [theirs, tally] = await Promise.all([
      this.#mpd.count(Filter.and(...probe.filters)),
      withBreaks(tallyOf(this.table, probe.over(this.table, this.#mounts))),
    ]);
    return { ours: tally({ start: 0, end: this.table.size }), theirs, tally };
  }

  /** True if the table agreed with the server already. It does afterwards. */
  async check(probe: Probe): Promise<boolean> {
    const { ours, theirs, tally } = await this.compare(probe);
    if (agree(ours, theirs)) return true;
    if (++this.rounds > MOST_ROUNDS) throw new BeyondRepair();
    const stretches = await withBreaks(stretchesOf(this.table));
    this.table = await tableOf(this.#mended('', { probe, tally, stretches }), { packIds: true });
    const again = await this.compare(probe);
    if (!agree(again.ours, again.theirs)) throw new BeyondRepair();
    return false;
  }

  async *#mended(
    folder: string,
    round: { probe: Probe; tally: Tally; stretches: ReadonlyMap<string, Stretch> },
  ): AsyncGenerator<readonly Song[]> {
    const { probe, tally, stretches } = round;
    // MPD cannot count a folder inside a mount without walking all of the mount.
    if (this.#mounts.includes(folder)) throw new BeyondRepair();
    if ((stretches.get(folder)?.own ?? 0) > MOST_LISTED_SONGS) throw new BeyondRepair();
    const { songs, directories } = await this.#listing(folder);
    yield songs;
    const counts = await this.#counts(
      directories.map(({ path }) =>
        Filter.and(Filter.base(path), ...(stretches.has(path) ? probe.filters : [])),
      ),
    );
    for (const [index, { path }] of directories.entries()) {
      const [stretch, theirs] = [stretches.get(path), counts[index] as Count];
      if (stretch && agree(tally(stretch), theirs)) yield* this.#kept(stretch);
      else if (stretch) yield* this.#mended(path, round);
      else if (theirs.songs > 0) {
        this.#noteRead();
        yield* songsBelow(this.#mpd, path, theirs.songs);
      }
    }
  }

  *#kept({ start, end }: Stretch): Generator<Song[]> {
    for (let first = start; first < end; first += SONGS_PER_PAGE)
      yield Array.from({ length: Math.min(SONGS_PER_PAGE, end - first) }, (_, at) =>
        this.table.song(first + at),
      );
  }

  async #listing(folder: string): Promise<Listing> {
    const known = this.#listings.get(folder);
    if (known) return known;
    this.#noteRead();
    const listing = await this.#mpd.lsInfo(folder);
    this.#listings.set(folder, listing);
    return listing;
  }

  #noteRead(): void {
    if (++this.#foldersRead > MOST_FOLDERS) throw new BeyondRepair();
  }

  async #counts(filters: readonly Filter[]): Promise<Count[]> {
    const counts: Count[] = [];
    let [list, bytes] = [[] as Command<Count>[], 0];
    for (const [index, command] of filters.map(commands.count).entries()) {
      list.push(command);
      bytes += Buffer.byteLength(command.line);
      if (bytes < LIST_BYTES && index < filters.length - 1) continue;
      counts.push(...(await this.#mpd.batch(list)));
      [list, bytes] = [[], 0];
    }
    return counts;
  }
}
