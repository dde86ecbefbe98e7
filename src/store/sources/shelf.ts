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

  sorted(): string[] {
    const named = [...this.#sortNames.keys()].filter(Boolean).sort();
    return [
      ...sortedNaturally(named, (name) => ownSortName(name, [...(this.#sortNames.get(name) ?? [])])),
      ...(this.#sortNames.has('') ? [''] : []),
    ];
  }
}

/** A shelf that is divided here, after reading all of its songs. */
export function localShelf(read: Shelf['songs']): Shelf {
  return {
    songs: read,
    async divide(facet, signal): Promise<Division[]> {
      const sortTag = SORT_TAGS[facet];
      const names = new Names();
      const members = new Map<string, SongItem[]>();
      for (const song of await read(signal)) {
        for (const value of facetValues(song.track, facet)) {
          names.add(value, sortTag && tagValues(song.track, sortTag));
          members.get(value)?.push(song) ?? members.set(value, [song]);
        }
      }
      return names
        .sorted()
        .map((value) => ({ value, shelf: localShelf(async () => members.get(value) ?? []) }));
    },
  };
}

/** A shelf that MPD divides, so that no song is read before an album list needs it. */
export function serverShelf(server: Server, conditions: readonly Filter[] = []): Shelf {
  return {
    songs: (signal) => findAll(server, Filter.and(...conditions), signal),
    async divide(facet): Promise<Division[]> {
      const [tag, sortTag] = [facetTag(facet), SORT_TAGS[facet]];
      const filter = conditions.length > 0 ? Filter.and(...conditions) : undefined;
      const names = new Names();
      for (const row of await server.mpd.listGroups(tag, sortTag ? [sortTag] : [], filter))
        names.add(facetValue(facet, row[tag] ?? ''), sortTag && [row[sortTag] ?? '']);
      return names.sorted().map((value) => {
        const match = facet === 'year' && /^\d{4}$/.test(value) ? Filter.contains : Filter.eq;
        return { value, shelf: serverShelf(server, [...conditions, match(tag, value)]) };
      });
    },
  };
}
