import type { TagName } from '../mpd/index.ts';
import { fold } from '../text/fold.ts';
import { sortedNaturally } from '../text/natural.ts';
import { albumsOf } from './albums/albums.ts';
import { nameKey, VARIOUS } from './albums/names.ts';
import { movementOf } from './albums/works.ts';
import type { SongItem } from './items.ts';
import { firstYearOf, type Track, tagValues } from './track.ts';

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
  /** Undefined where the song's own tags tell. */
  holds?(track: Track): boolean;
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

export function isUnder(track: Track, facet: Facet, value: string): boolean {
  return facetValues(track, facet).some((own) => nameKey(own) === nameKey(value));
}

/** What an album gives to all of its songs, so that it stays whole in the Library. */
export interface Shelving {
  readonly artists: readonly string[];
  readonly year: string;
}

/** Whether `shelvedUnder` knows more than the facet's tag says. */
export function isInferred(facet: Facet): boolean {
  return facet === 'AlbumArtist' || facet === 'year' || facet === 'Work';
}

export function shelvedUnder(track: Track, facet: Facet, { artists, year }: Shelving): readonly string[] {
  if (facet === 'AlbumArtist') return artists.length > 0 ? artists : [''];
  if (facet === 'Work') return [movementOf(track)?.work ?? track.common.Work?.[0] ?? ''];
  if (facet !== 'year') return facetValues(track, facet);
  const known = (nameKey(artists[0] ?? '') !== nameKey(VARIOUS) && year) || firstYearOf(track);
  return known ? [known] : facetValues(track, facet);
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

interface Name {
  /** How often each was seen. */
  readonly spellings: Map<string, number>;
  readonly sortNames: Set<string>;
}

function usualSpelling({ spellings }: Name): string {
  return [...spellings]
    .reduce((best, next) => (next[1] > best[1] ? next : best))[0]
    .normalize()
    .trim();
}

/** Collects tag values with the sort names seen beside them. The spellings of one name count as one. */
export class Names {
  readonly #names = new Map<string, Name>();

  add(name: string, sortNames: readonly string[] = []): void {
    const key = nameKey(name);
    const known = this.#names.get(key) ?? { spellings: new Map(), sortNames: new Set() };
    known.spellings.set(name, (known.spellings.get(name) ?? 0) + 1);
    for (const sortName of sortNames) known.sortNames.add(sortName.normalize());
    this.#names.set(key, known);
  }

  spellingsOf(name: string): string[] {
    return [...(this.#names.get(nameKey(name))?.spellings.keys() ?? [])];
  }

  /** A name with no sort name here takes the one that it has in `fallback`. */
  sorted(fallback?: Names): string[] {
    const named = [...this.#names.values()].map(usualSpelling).filter(Boolean).sort();
    const sortName = (name: string): string => {
      const own = this.#sortName(name);
      return own === name && fallback ? fallback.#sortName(name) : own;
    };
    return [...sortedNaturally(named, sortName), ...(this.#names.has('') ? [''] : [])];
  }

  #sortName(name: string): string {
    return ownSortName(name, [...(this.#names.get(nameKey(name))?.sortNames ?? [])]);
  }
}

/** Sorts things under the values of a facet. */
export class Shelves<T> {
  readonly names = new Names();
  readonly #facet: Facet;
  readonly #members = new Map<string, T[]>();

  constructor(facet: Facet) {
    this.#facet = facet;
  }

  /** The lists that this song belongs in. */
  listsFor({ common }: Track, values: readonly string[]): T[][] {
    const sortTag = SORT_TAGS[this.#facet];
    // A sort name is of no use for a name that was taken from the album's other songs.
    const isOwn = common[facetTag(this.#facet)]?.[0] === values[0];
    for (const value of values) this.names.add(value, sortTag && ((isOwn && common[sortTag]) || values));
    return [...new Set(values.map(nameKey))].map((key) => {
      const list = this.#members.get(key) ?? [];
      this.#members.set(key, list);
      return list;
    });
  }

  under(value: string): T[] {
    return this.#members.get(nameKey(value)) ?? [];
  }
}

function shelved(songs: readonly SongItem[], facet: Facet): Shelves<SongItem> {
  const shelves = new Shelves<SongItem>(facet);
  for (const album of isInferred(facet) ? albumsOf(songs) : [{ songs, artists: [], year: '' }])
    for (const song of album.songs)
      for (const list of shelves.listsFor(song.track, shelvedUnder(song.track, facet, album)))
        list.push(song);
  return shelves;
}

/** A set that is divided here, after reading all of its songs. */
export function localSongSet(read: SongSet['songs']): SongSet {
  return {
    songs: read,
    async divide(facet, signal): Promise<Division[]> {
      const songs = await read(signal);
      const shelves = shelved(songs, facet);
      return shelves.names
        .sorted(facet === 'AlbumArtist' ? shelved(songs, 'Artist').names : undefined)
        .map((value) => ({
          value,
          set: localSongSet(async () => shelves.under(value)),
          holds: ({ file }) => shelves.under(value).some(({ track }) => track.file === file),
        }));
    },
  };
}
