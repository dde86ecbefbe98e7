import { Filter, type TagName } from '../../mpd/index.ts';
import { fold } from '../../text/fold.ts';
import { sortedNaturally } from '../../text/natural.ts';
import type { SongItem } from '../items.ts';
import { type Track, tagValues } from '../track.ts';
import { findAll, type Server } from './lookup.ts';

/** What songs can be divided by. */
export type Facet = TagName | 'year';

/** Some of the library's songs. They are read only when asked for. */
export interface Shelf {
  /** With a signal they are wanted for a list on screen; without one, for a command. */
  songs(signal?: AbortSignal): Promise<readonly SongItem[]>;
  /** In the order to show. The empty value, for songs that have none, comes last. */
  divide(facet: Facet, signal?: AbortSignal): Promise<Division[]>;
}

export interface Division {
  readonly value: string;
  readonly shelf: Shelf;
}

const SORT_TAGS: Partial<Record<Facet, TagName>> = {
  AlbumArtist: 'AlbumArtistSort',
  Artist: 'ArtistSort',
  Album: 'AlbumSort',
  Composer: 'ComposerSort',
};

const READS_BEFORE_BULK = 40;
const BULK_GAP_MS = 2000;

export function facetTag(facet: Facet): TagName {
  return facet === 'year' ? 'Date' : facet;
}

export function facetValue(facet: Facet, text: string): string {
  return facet === 'year' ? (/\d{4}/.exec(text)?.[0] ?? text) : text;
}

export function facetValues(track: Track, facet: Facet): string[] {
  const values = tagValues(track, facetTag(facet)).map((text) => facetValue(facet, text));
  return values.length > 0 ? [...new Set(values)] : [''];
}

function wordsOf(text: string): string[] {
  return fold(text).split(/[\s,]+/);
}

/** On a song with several artists, MPD pairs each name with every sort name. This picks the name's own. */
function ownSortName(name: string, candidates: readonly string[]): string {
  if (candidates.length <= 1) return candidates[0] || name;
  const words = wordsOf(name);
  const likeness = (candidate: string): number => {
    const own = wordsOf(candidate);
    return candidate === name ? 0.9 : own.filter((word) => words.includes(word)).length / own.length;
  };
  return (
    candidates.toSorted().reduce((best, next) => (likeness(next) > likeness(best) ? next : best)) || name
  );
}

/** Collects tag values with the sort names seen beside them. */
export class Names {
  readonly #sortNames = new Map<string, Set<string>>();

  add(name: string, sortNames: readonly string[] = []): void {
    const known = this.#sortNames.get(name) ?? new Set();
    for (const sortName of sortNames) known.add(sortName);
    this.#sortNames.set(name, known);
  }

  /** A name with no sort name here takes the one that it has in `fallback`. */
  sorted(fallback?: Names): string[] {
    const named = [...this.#sortNames.keys()].filter(Boolean).sort();
    const sortName = (name: string): string => {
      const own = this.#sortName(name);
      return own === name && fallback ? fallback.#sortName(name) : own;
    };
    return [...sortedNaturally(named, sortName), ...(this.#sortNames.has('') ? [''] : [])];
  }

  #sortName(name: string): string {
    return ownSortName(name, [...(this.#sortNames.get(name) ?? [])]);
  }
}

/** What `listNames` would say of these songs. */
function namesIn(songs: readonly SongItem[], facet: Facet): Names {
  const sortTag = SORT_TAGS[facet];
  const names = new Names();
  for (const { track } of songs) {
    const values = facetValues(track, facet);
    for (const value of values) names.add(value, sortTag && (track.common[sortTag] ?? values));
  }
  return names;
}

async function listNames({ mpd }: Server, facet: Facet, filter: Filter | undefined): Promise<Names> {
  const [tag, sortTag] = [facetTag(facet), SORT_TAGS[facet]];
  const names = new Names();
  for (const row of await mpd.listGroups(tag, sortTag ? [sortTag] : [], filter))
    names.add(facetValue(facet, row[tag] ?? ''), sortTag && [row[sortTag] ?? '']);
  return names;
}

/** A shelf that is divided here, after reading all of its songs. */
export function localShelf(read: Shelf['songs']): Shelf {
  return {
    songs: read,
    async divide(facet, signal): Promise<Division[]> {
      const songs = await read(signal);
      const members = new Map<string, SongItem[]>();
      for (const song of songs)
        for (const value of facetValues(song.track, facet))
          members.get(value)?.push(song) ?? members.set(value, [song]);
      return namesIn(songs, facet)
        .sorted(facet === 'AlbumArtist' ? namesIn(songs, 'Artist') : undefined)
        .map((value) => ({ value, shelf: localShelf(async () => members.get(value) ?? []) }));
    },
  };
}

/**
 * Every query makes MPD walk its library. So when many divisions are read in a row, as to add hundreds
 * of marked artists, the rest come from one reading of the whole shelf.
 */
function bulkReader(whole: Shelf, facet: Facet): (value: string) => Promise<readonly SongItem[]> | undefined {
  let reads = 0;
  let shelves: Promise<Map<string, Shelf>> | undefined;
  let timer: NodeJS.Timeout | undefined;
  const forgetSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      reads = 0;
      shelves = undefined;
    }, BULK_GAP_MS).unref();
  };
  return (value) => {
    forgetSoon();
    if (++reads <= READS_BEFORE_BULK) return undefined;
    clearTimeout(timer);
    shelves ??= localShelf(whole.songs)
      .divide(facet)
      .then((divisions) => new Map(divisions.map((division) => [division.value, division.shelf])));
    return shelves.then((known) => known.get(value)?.songs() ?? []).finally(forgetSoon);
  };
}

/** A shelf that MPD divides, so that no song is read before an album list needs it. */
export function serverShelf(server: Server, conditions: readonly Filter[] = []): Shelf {
  return {
    songs: (signal) => findAll(server, Filter.and(...conditions), signal),
    async divide(facet): Promise<Division[]> {
      const filter = conditions.length > 0 ? Filter.and(...conditions) : undefined;
      // MPD's own fallback from AlbumArtistSort passes over ArtistSort.
      const [names, artists] = await Promise.all([
        listNames(server, facet, filter),
        facet === 'AlbumArtist' ? listNames(server, 'Artist', filter) : undefined,
      ]);
      const inBulk = bulkReader(serverShelf(server, conditions), facet);
      return names.sorted(artists).map((value) => {
        const match = facet === 'year' && /^\d{4}$/.test(value) ? Filter.contains : Filter.eq;
        const shelf = serverShelf(server, [...conditions, match(facetTag(facet), value)]);
        const songs: Shelf['songs'] = (signal) => (signal ? undefined : inBulk(value)) ?? shelf.songs(signal);
        return { value, shelf: { ...shelf, songs } };
      });
    },
  };
}
