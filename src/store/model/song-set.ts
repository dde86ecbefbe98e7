import type { TagName } from '../../mpd/index.ts';
import { fold } from '../../text/fold.ts';
import { sortedNaturally } from '../../text/natural.ts';
import type { SongItem } from './items.ts';
import { type Track, tagValues } from './track.ts';

/** What songs can be divided by. */
export type Facet = TagName | 'year';

/** Some of the library's songs. They are read only when asked for. */
export interface SongSet {
  /** With a signal they are wanted for a list on screen; without one, for a command. */
  songs(signal?: AbortSignal): Promise<readonly SongItem[]>;
  /** In the order to show. The empty value, for songs that have none, comes last. */
  divide(facet: Facet, signal?: AbortSignal): Promise<Division[]>;
}

export interface Division {
  readonly value: string;
  readonly set: SongSet;
}

export const SORT_TAGS: Partial<Record<Facet, TagName>> = {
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

/** A set that is divided here, after reading all of its songs. */
export function localSongSet(read: SongSet['songs']): SongSet {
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
        .map((value) => ({ value, set: localSongSet(async () => members.get(value) ?? []) }));
    },
  };
}
