import { findingAlbums } from '../../model/albums/albums.ts';
import type { SongItem } from '../../model/items.ts';
import { randomBelow } from '../../model/orders.ts';
import type { Subsystem } from '../../mpd/index.ts';
import type { Endless } from '../../store/peers/endless.ts';
import { songsOfSource } from '../../store/search/sources.ts';
import { withBreaks } from '../../system/stepwise.ts';
import type { ServiceContext } from '../service.ts';

/** The files of a song or of an album. The first stands for it. */
export type Pick = readonly string[];

export interface Pool {
  readonly picks: readonly Pick[];
  /** The changes after which it has to be read again. */
  readonly watches: readonly Subsystem[];
  /** Whether it has to be read again for a reason that the server does not announce. */
  isOutdated(): Promise<boolean>;
}

const RESTING_SHARE = 0.75;
/** Songs grow into and out of a query such as `added:7d`. */
const SMART_POOL_MS = 3_600_000;

function filesOf(songs: readonly SongItem[]): string[] {
  // The tracks of an embedded cue sheet are one file.
  return [...new Set(songs.map(({ track }) => track.file))];
}

export async function readPool(context: ServiceContext, { unit, source }: Endless): Promise<Pool> {
  const queryNow = async (): Promise<string | undefined> =>
    source === '' ? undefined : (await context.smartPlaylists.named(source))?.query;
  const [query, readAt] = [await queryNow(), Date.now()];
  const isOutdated = async (): Promise<boolean> =>
    query !== undefined && (Date.now() - readAt > SMART_POOL_MS || query !== (await queryNow()));
  const { songs, watches } = await songsOfSource(context, source);
  if (unit === 'songs') return { picks: filesOf(songs).map((file) => [file]), watches, isOutdated };
  const albums = await withBreaks(findingAlbums(songs));
  return {
    picks: albums.flatMap((album) => (album.name ? [filesOf(album.songs)] : [])),
    watches,
    isOutdated,
  };
}

/** What has played, so that nothing comes again before three quarters of its pool have. */
export class Rotation {
  /** The latest last. */
  readonly #played = new Set<string>();
  #most = 1000;

  get isEmpty(): boolean {
    return this.#played.size === 0;
  }

  note(file: string): void {
    this.#played.delete(file);
    this.#played.add(file);
    for (const oldest of this.#played) {
      if (this.#played.size <= this.#most) break;
      this.#played.delete(oldest);
    }
  }

  /** Undefined for an empty pool. */
  choose(picks: readonly Pick[]): Pick | undefined {
    // Other songs play in between, and all those of an album are noted.
    this.#most = Math.max(this.#most, 2 * picks.reduce((sum, { length }) => sum + length, 0));
    const firsts = new Set(picks.map(([first]) => first));
    const resting = Math.min(picks.length - 1, Math.ceil(picks.length * RESTING_SHARE));
    const played = [...this.#played].filter((file) => firsts.has(file));
    const excluded = new Set<string | undefined>(played.slice(Math.max(0, played.length - resting)));
    const open = picks.filter(([first]) => !excluded.has(first));
    const pick = open[randomBelow(open.length)];
    if (pick?.[0] !== undefined) this.note(pick[0]);
    return pick;
  }
}
